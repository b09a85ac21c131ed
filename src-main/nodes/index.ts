import type { NodeDefinition } from '#shared/declare/node';
import { apiMessage, respond, websocketCommand } from './api/api';
import { avatarTriggers } from './avatar/triggers';
import { callNodes } from './calls';
import { sendChat } from './chat/send';
import { chatCommand, chatMessage } from './chat/triggers';
import { codeNodes } from './code/code';
import { constants } from './core/constants';
import { slider, toggle } from './core/controls';
import { appStart, button, print, start } from './core/core';
import { display, onChange } from './core/watchers';
import { dataNodes } from './data';
import { setField } from './data/set-field';
import { loadTags } from './enrich/load-tags';
import { lookup } from './enrich/lookup';
import { fileNodes } from './files/text-files';
import { formNodes } from './forms';
import { hostingTriggers } from './hosting/triggers';
import { imageSize, openImage, saveImage, splitChannels } from './images/images';
import { ipamNodes } from './ipam/nodes';
import { conditions } from './logic/conditions';
import { forEach, goTo, repeat, sequence, switchNode } from './logic/flow';
import { and, not, or } from './logic/gates';
import { filter } from './logic/filter';
import { queueNodes } from './queues/queues';
import { overlayNodes } from './overlay';
import { pointsNodes } from './points';
import { recordNodes } from './records';
import { relayNodes } from './relay';
import { stateNodes } from './state';
import { streamTriggers } from './stream/triggers';
import { ticketNodes } from './tickets';
import { clock } from './time/clock';
import { dateNodes } from './time/dates';
import { delay } from './time/delay';
import { timingNodes } from './time/timing';
import { webNodes } from './web';

/** The nodes that need no service. */
export const coreNodes: NodeDefinition[] = [
  ...[button, toggle, slider, appStart, start, print, display, onChange],
  ...[apiMessage, websocketCommand, respond],
  ...[chatMessage, chatCommand, sendChat],
  ...relayNodes,
  ...streamTriggers,
  ...overlayNodes,
  ...queueNodes,
  ...[filter, and, or, not, switchNode, sequence, forEach, repeat, goTo],
  ...[delay, clock, setField],
  ...[openImage, imageSize, splitChannels, saveImage],
  ...conditions,
  ...dataNodes,
  ...fileNodes,
  ...formNodes,
  ...dateNodes,
  ...stateNodes,
  ...pointsNodes,
  ...recordNodes,
  ...timingNodes,
  ...callNodes,
  ...codeNodes,
  ...constants,
  ...webNodes,
  ...ticketNodes,
  ...avatarTriggers,
  ...hostingTriggers,
  ...[lookup, loadTags, ...ipamNodes],
];
