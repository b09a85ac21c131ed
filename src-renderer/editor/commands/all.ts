import type { Command } from './command';
import { connectionCommands } from './connections';
import { editCommands } from './edit';
import { fileCommands } from './file';
import { viewCommands } from './view';

export function allCommands(): Command[] {
  return [
    ...[fileCommands, editCommands, viewCommands].flatMap((family) => Object.values<Command>(family)),
    ...connectionCommands(),
  ];
}
