import { useEffect, useState, type ReactNode } from 'react';
import type { Sheet } from '#main/host/trust/sheet';
import type { Missing, StandIn } from '#main/host/trust/stand-ins';
import { openConnection } from '../commands/connections';
import { Labelled } from '../fields/labelled';
import { useHost } from '../state/host';
import { attempt } from '../state/toasts';
import { Button } from '../widgets/buttons';

interface MissingThingsProps {
  sheet: Sheet;
  reload: () => Promise<Sheet | null>;
  standIns: StandIn[];
  onChange: (standIns: StandIn[]) => void;
}

/** What a deck names that this installation lacks, each with a choice of the user's own. */
export function MissingThings({ sheet, reload, standIns, onChange }: MissingThingsProps): ReactNode {
  const connections = useHost((host) => host.connections);
  const [missing, setMissing] = useState(sheet.missing);
  // A service that is set up from here can then say what it has.
  const connected = connections.flatMap(({ id, state }) => (state === 'connected' ? id : [])).join();
  const [askedWith, setAskedWith] = useState(connected);
  useEffect(() => {
    if (connected === askedWith) return undefined;
    let current = true;
    attempt(
      reload().then((latest) => {
        if (!current) return;
        setMissing(latest?.missing ?? []);
        setAskedWith(connected);
      }),
    );
    return () => void (current = false);
  }, [connected, askedWith, reload]);
  const notSetUp = connections.filter(({ id, state }) => state === 'off' && sheet.services.includes(id));
  if (notSetUp.length + missing.length === 0) return null;
  function choice({ what, name, options }: Missing): ReactNode {
    const chosen = standIns.find((each) => each.what === what && each.name === name);
    const others = standIns.filter((each) => each !== chosen);
    return (
      <Labelled key={`${what} ${name}`} label={`The ${what} "${name}"`}>
        {(id) => (
          <select
            id={id}
            className="input"
            value={chosen?.by ?? ''}
            onChange={({ target: { value: by } }) => onChange(by ? [...others, { what, name, by }] : others)}
          >
            <option value="">
              {options.length > 0 ? 'Leave as it is' : `You have no ${what} for it yet`}
            </option>
            {options.map(({ value, label }) => (
              <option key={value} value={value}>
                Use {label}
              </option>
            ))}
          </select>
        )}
      </Labelled>
    );
  }
  return (
    <section className="card" aria-label="Missing here">
      <h3>Missing here</h3>
      {notSetUp.map(({ id, title }) => (
        <div key={id} className="row">
          <span className="spacer">{title} is not set up.</span>
          <Button onClick={() => openConnection(id)}>Set Up {title}…</Button>
        </div>
      ))}
      {missing.map(choice)}
    </section>
  );
}
