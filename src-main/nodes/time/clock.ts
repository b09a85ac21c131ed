import { number, text } from '#shared/declare/fields';
import { defineValue } from '#shared/declare/node';
import { timeZone, wallTime } from './time-zone';

export const clock = defineValue({
  type: 'time.clock',
  title: 'Clock',
  description: 'Gives the time and the date. Wired to a Display or On Change, it ticks each second.',
  category: 'Time',
  icon: 'Clock',
  keywords: ['now', 'time', 'date', 'today', 'timestamp'],
  ticks: true,
  inputs: { timeZone },
  outputs: {
    time: text({ label: 'Time', help: 'Such as 21:05:09.' }),
    date: text({ label: 'Date', help: 'Such as 2030-12-31.' }),
    timestamp: number({ label: 'Timestamp', help: 'Milliseconds since the start of 1970, UTC.' }),
  },
  compute({ timeZone }, context) {
    const timestamp = context.clock.now();
    return { ...wallTime(timestamp, timeZone), timestamp };
  },
});
