import fc from 'fast-check';
import { Settings } from 'luxon';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readDate } from '#main/nodes/time/date-reading';
import { compute } from '../support/one-node';

const fails = (words) => ({ error: expect.stringContaining(words) });
const berlin = { timeZone: 'Europe/Berlin' };
const read = (date, more) => compute('time.formatDate', { ...berlin, format: 'iso', date, ...more });

test.each([
  ['2024-02-01', '2024-02-01T00:00:00+01:00'],
  [' 2024/2/1  9:05 ', '2024-02-01T09:05:00+01:00'],
  ['2024-07-01T12:00:00.5Z', '2024-07-01T14:00:00.500+02:00'],
  ['2024-07-01 12:00:00 -04:00', '2024-07-01T18:00:00+02:00'],
  ['Mon, 01 Jul 2024 12:00:00 GMT', '2024-07-01T14:00:00+02:00'],
  ['February 1st, 2024 at 12:30 am', '2024-02-01T00:30:00+01:00'],
  ['1 feb 2024 8pm', '2024-02-01T20:00:00+01:00'],
  ['13.02.2024', '2024-02-13T00:00:00+01:00'],
  ['02/13/2024', '2024-02-13T00:00:00+01:00'],
  [1719835200, '2024-07-01T14:00:00+02:00'],
  [1719835200000, '2024-07-01T14:00:00+02:00'],
  ['2024-03-31 02:30', '2024-03-31T03:30:00+02:00'],
  ['01/02/2024', fails('could be 1 February or 2 January. Write it like 2024-02-01, or set "Read dates as"')],
  ['13/02/24', fails('a year of four digits')],
  ['20240201', fails('could be seconds, milliseconds or a year')],
  ['2023-02-29', fails('is not a date')],
  ['2024-02-01 25:00', fails('is not a date')],
  ['soon', fails('is not a date')],
  ['{{missing}}', fails('Date is empty')],
])('reads the date %j', async (date, expected) => {
  expect(await read(date)).toEqual(expected);
});

test.each([
  ['01/02/2024', 'dayFirst', '2024-02-01T00:00:00+01:00'],
  ['01/02/2024', 'monthFirst', '2024-01-02T00:00:00+01:00'],
  ['13/02/2024', 'monthFirst', fails('is not a date')],
  ['60', 'seconds', '1970-01-01T01:01:00+01:00'],
])('reads %s as %s', async (date, readAs, expected) => {
  expect(await read(date, { readAs })).toEqual(expected);
});

test.each(['2025-01-15', '2025-07-15'])(
  'a repeated time is its first occurrence, also when asked on %s',
  (day) => {
    vi.setSystemTime(day);
    Settings.resetCaches();
    onTestFinished(() => vi.useRealTimers());
    for (const date of ['2024-10-27 02:30', '27 Oct 2024 2:30'])
      expect(readDate(date, berlin, 0).toISO()).toBe('2024-10-27T02:30:00.000+02:00');
  },
);

test("a time alone is on the deck's today, in the time zone", () => {
  const now = Date.parse('2024-06-30T23:00:00Z');
  expect(readDate('20:00', berlin, now).toISO()).toBe('2024-07-01T20:00:00.000+02:00');
});

test.each([
  [{}, 'Jul 1, 2024, 2:00 PM'],
  [{ format: 'date', language: 'de' }, '1. Juli 2024'],
  [{ format: 'weekday', timeZone: 'Pacific/Kiritimati' }, 'Tuesday'],
  [{ format: 'custom', pattern: "'Your day:' dd.MM.yyyy" }, 'Your day: 01.07.2024'],
  [{ format: 'custom', pattern: 'YYYY-MM-DD' }, fails('Write the year as yyyy')],
  [{ format: 'relative', date: '9000-01-01' }, expect.stringMatching(/^in [\d,]+ years$/)],
  [{ timeZone: 'Berlin' }, fails('not a time zone')],
])('Format Date: %j', async (values, expected) => {
  expect(await compute('time.formatDate', { ...berlin, date: '2024-07-01T12:00Z', ...values })).toEqual(
    expected,
  );
});

test.each([
  ['2024-01-31', { unit: 'month' }, '2024-02-29T00:00:00+01:00'],
  ['2024-02-29', { unit: 'year', operation: 'subtract' }, '2023-02-28T00:00:00+01:00'],
  ['2024-03-30 12:00', {}, '2024-03-31T12:00:00+02:00'],
  ['2024-03-30 12:00', { unit: 'hour', amount: 24 }, '2024-03-31T13:00:00+02:00'],
  ['2024-03-31 12:00', { operation: 'startOf', unit: 'week' }, '2024-03-25T00:00:00+01:00'],
  ['2024-02-10', { operation: 'endOf', unit: 'month' }, '2024-02-29T23:59:59.999+01:00'],
  ['2024-01-01', { unit: 'month', amount: 1.5 }, fails('no exact length')],
  ['2024-01-01', { amount: 1e30 }, fails('outside the years')],
])('Shift Date: %s %j', async (date, values, expected) => {
  expect(await compute('time.shiftDate', { ...berlin, date, ...values })).toEqual(
    expected.error ? expected : { date: expected, timestamp: Date.parse(expected) },
  );
});

test.each([
  ['2024-10-27', '2024-10-28', { unit: 'hour' }, 25],
  ['2024-03-31', '2024-04-01', { unit: 'day' }, 1],
  ['2000-06-15', '2024-06-14', { unit: 'year' }, 23],
  ['2024-01-02 12:00', '2024-01-01', { unit: 'day', whole: false }, -1.5],
])('Time Between: %s to %s, %j', async (from, to, values, expected) => {
  expect(await compute('time.between', { ...berlin, from, to, ...values })).toBe(expected);
});

test('Time Between measures what Shift Date added, in any zone', async () => {
  const cases = fc.record({
    timeZone: fc.constantFrom('Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe', 'Asia/Kathmandu'),
    unit: fc.constantFrom('second', 'hour', 'day', 'week', 'month', 'year'),
    amount: fc.integer({ min: 0, max: 400 }),
    date: fc.integer({ min: 1.6e9, max: 1.8e9 }),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ date, amount, ...common }) => {
      const shifted = await compute('time.shiftDate', { ...common, date, amount });
      expect(await compute('time.between', { ...common, from: date, to: shifted.date })).toBe(amount);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test.each([
  [{ seconds: 7509 }, '2 hours, 5 minutes'],
  [{ seconds: 86_405 }, '1 day'],
  [{ seconds: 0.5 }, '0 seconds'],
  [{ seconds: 90_061, format: 'clock' }, '25:01:01'],
  [{ seconds: -65, format: 'clock' }, '-1:05'],
])('Format Duration: %j', async (values, expected) => {
  expect(await compute('time.formatDuration', values)).toBe(expected);
});
