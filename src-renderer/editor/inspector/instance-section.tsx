import type { ReactNode } from 'react';
import { instanceCount } from '#shared/deck/fragment';
import type { Group } from '#shared/deck/schema';
import { groupCommands } from '../commands/groups';
import { reviewUpdate, useUpdates } from '../dialogs/update-dialog';
import { TextField } from '../fields/text-field';
import { CommandAction } from '../shell/command-button';
import { edit } from '../state/editing';
import { Button } from '../widgets/buttons';
import type { NodeProps } from './node-inspector';
import { Section } from './section';

export function InstanceSection({ current, node, group }: NodeProps & { group: Group }): ReactNode {
  const count = instanceCount(current.deck, node.group ?? '');
  const update = useUpdates(current.deck).find(({ key }) => key === node.group);
  const facts = [
    count > 1 && `${count} instances share this group's inside.`,
    group.source && `It is a copy of the library's ${group.source.file}.`,
  ];
  return (
    <Section title="Group">
      <TextField
        label="Group name"
        help={facts.filter(Boolean).join(' ')}
        value={group.name ?? ''}
        onCommit={(name) => void edit({ ...current, groupId: node.group }, { op: 'rename', name })}
      />
      <div className="actions">
        {update && (
          <Button tone="primary" onClick={() => reviewUpdate(current, update)}>
            Update from Library…
          </Button>
        )}
        <CommandAction command={groupCommands.enter} title="Enter" />
        <CommandAction command={groupCommands.ungroup} />
        {(count > 1 || group.source) && <CommandAction command={groupCommands.makeUnique} />}
        <CommandAction command={groupCommands.saveToLibrary} />
      </div>
    </Section>
  );
}
