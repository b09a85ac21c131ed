import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { AxeBuilder } from '@axe-core/playwright';
import { BIN } from '../support/serve.js';
import { expect, test } from './fixtures.js';

const button = (within, name) => within.getByRole('button', { name, exact: true });

async function expectAccessible(page, selector = 'main') {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(selector).analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

const tipJar = {
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Tip' } },
    { id: 'wait', type: 'time.delay', at: [300, 0], values: { seconds: '{{chatname}}' } },
    { id: 'thank', type: 'core.print', at: [600, 0], values: { text: 'Thanks, {{chatname}}' } },
  ],
  wires: [
    ['on.out', 'wait.in'],
    ['wait.out', 'thank.in'],
  ],
};

test('a failed run is opened, fixed, replayed and saved as a test, which fails once the fix is undone', async ({
  page,
  editor,
  host,
}) => {
  const file = await editor.launch({ deck: tipJar });
  const path = page.getByRole('img', { name: "The run's path" });
  const passed = () =>
    path.evaluate(({ stage }) => [...stage.picture.trail.nodes].map(({ node }) => node.id));
  const panel = page.getByRole('complementary', { name: 'Run' });
  async function saveAndTest(seconds) {
    await page.keyboard.press('Control+s');
    await expect.poll(() => readFileSync(file, 'utf8')).toContain(`"seconds": "${seconds}"`);
    return spawnSync(process.execPath, [BIN, 'test', file], { encoding: 'utf8' });
  }
  async function setSeconds(text) {
    await editor.inspector.getByLabel('Seconds').fill(text);
    await page.keyboard.press('Enter');
    await expect.poll(async () => (await editor.node('wait')).values.seconds).toBe(text);
  }

  await page.getByRole('tab', { name: 'Runs' }).click();
  await fetch(host.origin, {
    method: 'POST',
    body: JSON.stringify({ action: 'Tip', payload: { chatname: 'viewer', pause: 2 } }),
  });
  await page.getByRole('row', { name: 'Failed' }).click();
  await expect.poll(passed).toEqual(['on', 'wait']);
  await expect(panel.getByRole('button', { expanded: true })).toContainText('Failed');
  await expectAccessible(page);

  await button(panel, 'Edit This Node').click();
  await editor.expectShown({ selection: ['wait'] });
  await setSeconds('{{pause}}');
  await expectAccessible(page);
  await button(page, 'Replay the Last 100 Runs').click();
  await expect(editor.dialog).toContainText('1 run replayed: 0 the same, 1 different.');
  await expectAccessible(page, '.dialog');
  await page.keyboard.press('Escape');
  await button(page, 'Replay').click();
  await expect(panel.getByRole('insertion')).toHaveText(['text: "Thanks, viewer"']);
  await expect.poll(passed).toEqual(['on', 'wait', 'thank']);
  await page.keyboard.press('Control+s');
  await expect.poll(() => readFileSync(file, 'utf8')).toContain('{{pause}}');
  await expectAccessible(page);

  await button(page, 'Save as Test…').click();
  await editor.dialog.getByLabel('Name').fill('A tip is thanked');
  await page.keyboard.press('Enter');
  const saved = page.getByRole('group', { name: 'A tip is thanked' });
  await expect(saved).toContainText('Passed');
  const fixed = await saveAndTest('{{pause}}');
  expect([fixed.status, fixed.stdout]).toEqual([0, expect.stringContaining('1 passed, 0 failed')]);

  await setSeconds('{{chatname}}');
  await expect(saved.getByRole('deletion').first()).toHaveText('text: "Thanks, viewer"');
  await expectAccessible(page);
  const broken = await saveAndTest('{{chatname}}');
  expect([broken.status, broken.stderr]).toEqual([1, expect.stringContaining('FAILED: A tip is thanked')]);
  await button(saved, 'Accept New Result').click();
  await expect(saved).toContainText('Passed');
});

test('a deck is run for the records on show, two at a time, and the batch is cancelled', async ({
  page,
  editor,
}) => {
  // It never answers, so each run stays at work.
  const server = createServer().listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/{{record.name}}`;
  await editor.launch({
    deck: {
      nodes: [
        { id: 'start', type: 'core.start', at: [0, 0] },
        { id: 'ask', type: 'http.request', at: [300, 0], values: { url, seconds: 300 } },
      ],
      wires: [['start.out', 'ask.in']],
    },
  });
  await editor.menu('View', 'Records');
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Import CSV' }).click();
  const buffer = Buffer.from('name,cores\nweb,2\nmail,1\ndb,8\ncache,4\nproxy,1');
  await (await chooser).setFiles({ name: 'hosts.csv', mimeType: 'text/csv', buffer });
  await button(page, 'Import 5 Rows').click();
  await expect(page.getByRole('grid', { name: 'hosts' })).toContainText('proxy');
  await button(page, 'Run a Deck…').click();
  await editor.dialog.getByLabel('Records').selectOption('all');
  await editor.dialog.getByLabel('At once').fill('2');
  await expectAccessible(page, '.dialog');
  await button(page, 'Run for 5 Records').click();

  const queue = page.getByRole('region', { name: 'Run queue' });
  await expect(queue).toContainText('0 ended, 2 running, 3 queued');
  await expectAccessible(page, '.dock');
  await button(queue, 'Cancel the run').first().click();
  await expect(queue).toContainText('1 ended, 2 running, 2 queued');
  await button(queue, 'Cancel Batch').click();
  await expect(queue.getByRole('row', { name: 'Stopped' })).toHaveCount(5);
  server.close();
});
