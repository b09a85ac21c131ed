import { useEffect, type ReactNode } from 'react';
import type { Sheet } from '#main/host/trust/sheet';
import { summaryOf, useSummary } from '../state/current';
import { rpc } from '../state/rpc';
import { attempt } from '../state/toasts';
import { present } from '../state/ui';
import { Button } from '../widgets/buttons';
import { Icon } from '../widgets/icon';

/** The ids of the decks whose sheets this window has shown. */
const shown = new Set<string>();

/** Undoing an import closes its deck from under the sheet. */
function WhileOpen({
  deckId,
  close,
  children,
}: {
  deckId: string;
  close: () => void;
  children: ReactNode;
}): ReactNode {
  const gone = !useSummary(deckId);
  useEffect(() => void (gone && close()), [gone, close]);
  return children;
}

/** Shows a deck's sheet: to approve it, or to change or withdraw what it is allowed. */
export async function reviewDeck(deckId: string): Promise<void> {
  shown.add(deckId);
  const load = (): Promise<Sheet> => rpc.trust.sheet.query({ deckId });
  const [sheet, { SheetDialog }] = await Promise.all([load(), import('./sheet-dialog')]);
  const { name = 'the deck', awaitsReview } = summaryOf(deckId) ?? {};
  const reason = sheet.parts.some(({ lines }) => lines.some(({ added }) => added))
    ? 'It now needs more than it was allowed.'
    : 'It has not been allowed on this computer.';
  await present((close) => (
    <WhileOpen deckId={deckId} close={close}>
      <SheetDialog
        title={awaitsReview ? `Let ${name} run?` : `Permissions of ${name}`}
        description={
          awaitsReview
            ? `${reason} Nothing in it runs until you allow it, and then it is held to this list.`
            : 'They are kept on this computer, and never in the deck.'
        }
        confirm={awaitsReview ? 'Allow and Start' : 'Save'}
        sheet={sheet}
        reload={load}
        onAllow={(terms, standIns) =>
          rpc.trust.approve.mutate({ deckId, terms, standIns }).then(() => close())
        }
        onWithdraw={(origin) => rpc.trust.withdraw.mutate({ deckId, origin }).then(() => close())}
        onClose={close}
      />
    </WhileOpen>
  ));
}

/** Brings up the sheet of a deck that waits, the first time that the deck is on show, and then leads back to it. */
export function ReviewBanner({ deckId }: { deckId: string }): ReactNode {
  const waits = useSummary(deckId)?.awaitsReview;
  useEffect(() => {
    if (waits && !shown.has(deckId)) attempt(reviewDeck(deckId));
  }, [deckId, waits]);
  if (!waits) return null;
  return (
    <div className="banner" role="status">
      <Icon name="ShieldCheck" size={14} />
      <span className="spacer">
        This deck is stopped until you allow it. You can look through it, and make dry runs.
      </span>
      <Button onClick={() => attempt(reviewDeck(deckId))}>Review…</Button>
    </div>
  );
}
