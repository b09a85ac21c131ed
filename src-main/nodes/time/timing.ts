import type { NodeDefinition } from '#shared/declare/node';
import { interval } from './interval';
import { schedule } from './schedule';
import { startTimer, stopTimer, timeLeft, timer } from './timers';

export const timingNodes: NodeDefinition[] = [interval, schedule, startTimer, stopTimer, timer, timeLeft];
