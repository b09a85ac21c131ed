import type { ReactNode } from 'react';
import type { Sheet } from '#main/host/trust/sheet';
import type { Missing, StandIn } from '#main/host/trust/stand-ins';
import { openConnection } from '../commands/connections';
import { Labelled } from '../fields/labelled';
import { useHost } from '../state/host';
import { Button } from '../widgets/buttons';

interface MissingThingsProps {
  sheet: Sheet;
  standIns: StandIn[];
  onChange: (standIns: StandIn[]) => void;
}

/** What a deck names that this installation lacks, each with a choice of the user's own. */
export function MissingThings({ sheet, standIns, onChange }: MissingThingsProps): ReactNode {
  const connections = useHost((host) => host.connections);
  const notSetUp = connections.filter(({ id, state }) => state === 'off' && sheet.services.includes(id));
  if (notSetUp.length + sheet.missing.length === 0) return null;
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
      {sheet.missing.map(choice)}
    </section>
  );
}
