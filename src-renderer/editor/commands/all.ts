import { historyCommands } from '../runs/commands';
import { publishCommands } from '../publishing/commands';
import { addToRemoteCommand } from '../remote/add-command';
import { sharingCommands } from '../sharing/commands';
import { debugCommands } from '../testing/commands';
import { alignCommands, arrangeCommands } from './arrange';
import { arrowCommands } from './arrows';
import { clipboardCommands } from './clipboard';
import type { Command } from './command';
import { connectionSections } from './connections';
import { deletingCommands } from './deleting';
import { editCommands } from './edit';
import { fileCommands } from './file';
import { findCommand, metaCommands, type CommandFamilies } from './finding';
import { groupCommands } from './groups';
import { startTestCommand, testEventCommand } from './test-event';
import { viewCommands } from './view';
import { wiringCommands } from './wiring';

const list = (commands: Record<string, Command>): Command[] => Object.values(commands);

const families: CommandFamilies = () => [
  ['File', [...list(fileCommands), ...list(deletingCommands)]],
  ['Edit', [...list(editCommands), ...list(clipboardCommands), findCommand]],
  ['Sharing', list(sharingCommands)],
  ['Runs', list(historyCommands)],
  ['Publishing', list(publishCommands)],
  ['Testing', [startTestCommand, ...list(debugCommands), testEventCommand]],
  ['Groups', list(groupCommands)],
  ['Wires', list(wiringCommands)],
  ['Arrange', [...list(arrangeCommands), ...alignCommands]],
  ['View', [...list(viewCommands), ...list(appCommands)]],
  ['Connections', [...connectionSections().flat(), addToRemoteCommand]],
  ['Arrow keys', arrowCommands],
];

export const appCommands = metaCommands(families);

export const allCommands = (): Command[] => families().flatMap(([, commands]) => commands);
