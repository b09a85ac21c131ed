import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { expect, test } from './fixtures.js';

const deck = {
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Go', example: { userid: 1 } } },
    { id: 'owner', type: 'database.lookup', at: [260, 0], values: { table: 'users', field: 'userid' } },
    {
      id: 'mail',
      type: 'mail.send',
      at: [540, 0],
      values: { to: '{{row.email}}', subject: 'Hello {{row.username}}', content: 'It is ready.' },
    },
  ],
  wires: [
    ['on.out', 'owner.in'],
    ['owner.out', 'mail.in'],
  ],
};

const mails = [];
const smtp = new SMTPServer({
  authOptional: true,
  disableReverseLookup: true,
  disabledCommands: ['STARTTLS'],
  closeTimeout: 1,
  async onData(stream, _, done) {
    const { to, subject } = await simpleParser(stream);
    mails.push(`${to.text}: ${subject}`);
    done();
  },
});
test.beforeAll(() => once(smtp.listen(0, '127.0.0.1'), 'listening'));
test.afterAll(() => new Promise((resolve) => smtp.close(resolve)));

test('an admin adds the missing table and a mail server, and the owner is mailed', async ({
  page,
  editor,
  host,
}) => {
  await editor.launch({ deck });
  const { dialog, inspector } = editor;
  await editor.click('owner');
  const noTable = inspector.getByText('There is no table "users"');
  await expect(noTable).toBeVisible();

  await editor.menu('View', 'Records');
  await page.getByRole('button', { name: 'Add Hosting Tables' }).click();
  await expect(page.getByRole('grid', { name: 'servers' })).toBeVisible();
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Import CSV' }).click();
  const buffer = Buffer.from('username,email\nZoë,zoe@example.com');
  await (await chooser).setFiles({ name: 'users.csv', mimeType: 'text/csv', buffer });
  await dialog.getByLabel('Into').selectOption('users');
  await expect(dialog.getByLabel('Fire triggers')).not.toBeChecked();
  await dialog.getByRole('button', { name: 'Import 1 Row' }).click();
  await expect(page.getByRole('grid', { name: 'users' })).toContainText('zoe@example.com');
  await page.getByRole('button', { name: 'Close Records' }).click();
  await expect(inspector.getByLabel('Join field')).toBeVisible();
  await expect(noTable).toBeHidden();

  await editor.menu('Connections', 'Mail');
  await dialog.getByLabel('Server', { exact: true }).fill('127.0.0.1');
  await dialog.getByLabel('Port').fill(String(smtp.server.address().port));
  await dialog.getByLabel('From', { exact: true }).fill('support@example.com');
  await dialog.locator('summary').click();
  await dialog.getByLabel('Certificate').pressSequentially('a\nb');
  await expect(dialog.getByLabel('Certificate')).toHaveValue('a\nb');
  await expect(page.locator('.toasts')).toHaveCSS('top', '8px');
  await dialog.getByLabel('Certificate').clear();
  await dialog.getByRole('button', { name: 'Connect', exact: true }).click();
  await expect(dialog.getByRole('status').first()).toContainText('Connected 127.0.0.1');
  await dialog.getByRole('button', { name: 'OK', exact: true }).click();
  await fetch(`${host.origin}/?action=Go&userid=1`);
  await expect.poll(() => mails).toEqual(['zoe@example.com: Hello Zoë']);
});
