import { number, text } from '#shared/declare/fields';
import { defineValue } from '#shared/declare/node';
import { excerpt } from '#shared/errors';
import { remember } from '../remember';

const formatIn = remember((timeZone) => {
  try {
    return new Intl.DateTimeFormat('en-US', {
      timeZone: timeZone || undefined,
      hourCycle: 'h23',
      ...{ year: 'numeric', month: '2-digit', day: '2-digit' },
      ...{ hour: '2-digit', minute: '2-digit', second: '2-digit' },
    });
  } catch (error) {
    throw new Error(`"${excerpt(timeZone)}" is not a time zone. Write it like Europe/Berlin or UTC.`, {
      cause: error,
    });
  }
});

export const clock = defineValue({
  type: 'time.clock',
  title: 'Clock',
  description: 'Gives the time and the date. Wired to a Display or On Change, it ticks each second.',
  category: 'Time',
  icon: 'Clock',
  keywords: ['now', 'time', 'date', 'today', 'timestamp'],
  ticks: true,
  inputs: {
    timeZone: text({
      label: 'Time zone',
      placeholder: "This computer's",
      advanced: true,
      suggest: () => Promise.resolve(['UTC', ...Intl.supportedValuesOf('timeZone')]),
    }),
  },
  outputs: {
    time: text({ label: 'Time', help: 'Such as 21:05:09.' }),
    date: text({ label: 'Date', help: 'Such as 2030-12-31.' }),
    timestamp: number({ label: 'Timestamp', help: 'Milliseconds since the start of 1970, UTC.' }),
  },
  compute({ timeZone }, context) {
    const timestamp = context.clock.now();
    const parts = formatIn(timeZone.trim()).formatToParts(timestamp);
    const join = (separator: string, ...types: Intl.DateTimeFormatPartTypes[]): string =>
      types.map((type) => parts.find((part) => part.type === type)?.value).join(separator);
    return {
      time: join(':', 'hour', 'minute', 'second'),
      date: join('-', 'year', 'month', 'day'),
      timestamp,
    };
  },
});
