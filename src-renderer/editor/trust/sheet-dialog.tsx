import { useState, type ReactNode } from 'react';
import type { Sheet } from '#main/host/trust/sheet';
import type { StandIn } from '#main/host/trust/stand-ins';
import { messageOf } from '#shared/errors';
import type { Terms } from '#shared/trust/approval';
import { Button } from '../widgets/buttons';
import { Dialog } from '../widgets/dialog';
import { Notice } from '../widgets/notice';
import { MissingThings } from './missing-things';
import { PartCard } from './part-card';

interface SheetDialogProps {
  title: string;
  description: string;
  confirm: string;
  sheet: Sheet;
  /** Asks the host for the sheet again. */
  reload: () => Promise<Sheet | null>;
  /** If it rejects, the sheet says why and stays open. */
  onAllow: (terms: Terms[], standIns: StandIn[]) => Promise<void>;
  onWithdraw?: (origin: string) => Promise<void>;
  onClose: () => void;
}

const filled = (lines: string[]): string[] => lines.map((line) => line.trim()).filter(Boolean);

export function SheetDialog({
  sheet,
  reload,
  confirm,
  onAllow,
  onWithdraw,
  ...dialog
}: SheetDialogProps): ReactNode {
  const [terms, setTerms] = useState(sheet.parts.map((part) => part.terms));
  const [standIns, setStandIns] = useState<StandIn[]>([]);
  const [fault, setFault] = useState<string>();
  const show = (error: unknown): void => setFault(messageOf(error));
  const allow = (): void =>
    void onAllow(
      terms.map((each) => ({ ...each, hosts: filled(each.hosts), folders: filled(each.folders) })),
      standIns,
    ).catch(show);
  return (
    <Dialog
      {...dialog}
      width={560}
      footer={
        <>
          {/* The sheet appears unasked, so a stray Enter must not approve it. */}
          <Button autoFocus onClick={() => dialog.onClose()}>
            Cancel
          </Button>
          <Button tone="primary" onClick={allow}>
            {confirm}
          </Button>
        </>
      }
    >
      {sheet.parts.map((part, index) => (
        <PartCard
          key={part.origin}
          part={part}
          terms={terms[index] ?? part.terms}
          onChange={(changed) => setTerms(terms.with(index, changed))}
          onWithdraw={onWithdraw && (() => void onWithdraw(part.origin).catch(show))}
        />
      ))}
      <MissingThings sheet={sheet} reload={reload} standIns={standIns} onChange={setStandIns} />
      {fault && (
        <Notice tone="error" ref={(element) => element?.scrollIntoView({ block: 'nearest' })}>
          {fault}
        </Notice>
      )}
    </Dialog>
  );
}
