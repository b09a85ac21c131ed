import { messagebird, sendSms } from '../messagebird';
import { sendgrid, sendgridMail } from '../sendgrid';
import { sendMail, smtp } from '../smtp';
import { telegram, telegramNodes } from '../telegram';
import { messagePerson } from './person';

export const messageIntegrations = [
  { service: smtp, nodes: [sendMail, messagePerson] },
  { service: sendgrid, nodes: [sendgridMail] },
  { service: messagebird, nodes: [sendSms] },
  { service: telegram, nodes: telegramNodes },
];
