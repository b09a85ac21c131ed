import { number } from '#shared/declare/fields';
import { defineAction } from '#shared/declare/node';

export const YEAR_SECONDS = 366 * 24 * 60 * 60;

export const delay = defineAction({
  type: 'time.delay',
  title: 'Delay',
  description: 'Holds this branch for a while. Other branches go on.',
  category: 'Time',
  icon: 'Hourglass',
  keywords: ['wait', 'sleep', 'pause'],
  inputs: { seconds: number({ label: 'Seconds', default: 1, min: 0, max: YEAR_SECONDS }) },
  run: ({ seconds }, context) => context.park(Math.round(seconds * 1000)),
});
