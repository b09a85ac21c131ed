import type { NodeDefinition } from '#shared/declare/node';
import { addPoints, pointsBalance, spendPoints } from './balance';
import { leaderboard } from './leaderboard';

export const pointsNodes: NodeDefinition[] = [addPoints, spendPoints, pointsBalance, leaderboard];
