import { serviceServer } from './service-server';
import { json } from './web-server';

/** SendGrid's v3 API, with the rules of its specification. `sent` holds the requests that it accepted. */
export async function sendgridServer(clock) {
  const sent = [];
  const scopes = ['mail.send'];
  const server = await serviceServer(clock, ({ url, headers, body }, response) => {
    const refuse = (status, message) => json(response, status, { errors: [{ message, field: null }] });
    if (headers.authorization !== 'Bearer SG.key') return refuse(401, 'The grant is invalid.');
    if (url === '/v3/scopes') return json(response, 200, { scopes });
    if (url !== '/v3/mail/send') return refuse(404, 'Not found.');
    const mail = JSON.parse(body);
    const { to, cc, bcc } = mail.personalizations[0];
    const addresses = [to, cc, bcc].flat().flatMap((person) => person?.email.toLowerCase() ?? []);
    if (mail.from.email !== 'support@example.com') return refuse(403, 'The from address is not verified.');
    if ([to, cc, bcc, mail.content, mail.attachments, mail.reply_to_list].some((list) => list?.length === 0))
      return refuse(400, 'A list is empty.');
    if (new Set(addresses).size < addresses.length) return refuse(400, 'An address is repeated.');
    if (!mail.template_id && !(mail.subject && mail.content?.every(({ value }) => value)))
      return refuse(400, 'Subject and content are required.');
    response.writeHead(202, { 'x-message-id': `mail-${sent.push(mail)}` }).end();
  });
  const env = {
    WIREDECK_SENDGRID_API_KEY: 'SG.key',
    WIREDECK_SENDGRID_FROM: 'Support <support@example.com>',
    WIREDECK_SENDGRID_API_URL: server.origin,
  };
  return { ...server, env, sent, scopes };
}

/** MessageBird's classic API. Each message costs 1 of `account.amount`. */
export async function messagebirdServer(clock) {
  const sent = [];
  const account = { payment: 'prepaid', type: 'credits', amount: 10 };
  const server = await serviceServer(clock, ({ url, headers, body }, response) => {
    const refuse = (status, code, description) => json(response, status, { errors: [{ code, description }] });
    if (headers.authorization !== 'AccessKey live_key') return refuse(401, 2, 'incorrect access_key');
    if (url === '/balance') return json(response, 200, account);
    if (url !== '/messages') return refuse(404, 20, 'not found');
    const sms = JSON.parse(body);
    if (!sms.originator || !sms.body || !sms.recipients?.length) return refuse(422, 9, 'missing parameter');
    if (account.amount-- < 1) return refuse(402, 25, 'Not enough balance');
    json(response, 201, { id: `sms-${sent.push(sms)}`, recipients: { totalCount: sms.recipients.length } });
  });
  const env = {
    WIREDECK_MESSAGEBIRD_ACCESS_KEY: 'live_key',
    WIREDECK_MESSAGEBIRD_FROM: 'Hosting',
    WIREDECK_MESSAGEBIRD_API_URL: server.origin,
  };
  return { ...server, env, sent, account };
}
