import type { ReactNode } from 'react';
import type { Command } from '../commands/command';
import { runCommand } from '../commands/run-command';
import { shortcutLabel } from '../commands/shortcuts';
import { Button, IconButton } from '../widgets/buttons';
import type { IconName } from '../widgets/icon';

interface CommandButtonProps {
  command: Command;
  icon?: IconName;
  pressed?: boolean;
  disabled?: boolean;
}

export function CommandButton({
  command,
  icon = command.icon ?? 'Play',
  pressed,
  disabled,
}: CommandButtonProps): ReactNode {
  const shortcut = shortcutLabel(command);
  const title = shortcut ? `${command.title} (${shortcut})` : command.title;
  return (
    <IconButton
      {...{ icon, title, disabled }}
      label={command.title}
      aria-pressed={pressed}
      onClick={() => runCommand(command)}
    />
  );
}

/** The same, with its title written out. */
export function CommandAction({
  command,
  title = command.title,
}: {
  command: Command;
  title?: string;
}): ReactNode {
  return (
    <Button icon={command.icon} title={shortcutLabel(command)} onClick={() => runCommand(command)}>
      {title}
    </Button>
  );
}
