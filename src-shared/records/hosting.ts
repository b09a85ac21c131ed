import type { Property, PropertyType, Records, TableSchema } from '../declare/records';

const each =
  (type: PropertyType) =>
  (...names: string[]): Property[] =>
    names.map((name) => ({ name, type }));
const texts = each('text');
const numbers = each('number');
const times = each('datetime');
const reference = (name: string, to: string): Property => ({ name, type: 'reference', to, indexed: true });

const addresses = (name: string, ranges: string): TableSchema => ({
  name,
  properties: [
    { name: 'ip', type: 'text', unique: true },
    reference('fk_ipam', ranges),
    ...texts('mac'),
    ...numbers('in_use'),
  ],
});

const RANGE = [...texts('gateway', 'scope', 'nodes'), ...times('createdAt'), reference('userId', 'users')];

/** A hosting panel's tables, with its field names. As there, a flag such as `in_use` is 1 or 0. */
export const HOSTING_TABLES: TableSchema[] = [
  {
    name: 'servers',
    properties: [
      // Not unique: Proxmox gives a deleted server's number to a new one.
      { name: 'vmid', type: 'number', indexed: true },
      reference('userid', 'users'),
      ...texts('hostname'),
      ...numbers('cpu', 'ram', 'disk'),
      ...texts('os'),
      reference('ip', 'ipv4Addresses'),
      reference('ip6', 'ipv6Addresses'),
      ...texts('node'),
      ...times('createdAt', 'deletedAt', 'nextPayment', 'paymentReminderSent'),
      reference('packageId', 'packages'),
      ...texts('status'),
      ...times('cancelledAt'),
    ],
  },
  {
    name: 'users',
    properties: [
      ...texts('username'),
      { name: 'email', type: 'text', indexed: true },
      ...texts('password'),
      ...times('register'),
      ...numbers('permission'),
      ...texts('confirmationToken', 'phone', 'telegram'),
    ],
  },
  { name: 'balance', properties: [reference('userid', 'users'), ...numbers('balance')] },
  {
    name: 'charges',
    properties: [
      ...numbers('price', 'type', 'calcType', 'calcOnly', 'osid', 'recurring'),
      ...texts('description'),
      ...numbers('active'),
    ],
  },
  {
    name: 'serverCharges',
    properties: [
      reference('serverId', 'servers'),
      ...numbers('amount'),
      ...texts('description', 'serverType'),
    ],
  },
  {
    name: 'packages',
    properties: [
      ...texts('name'),
      ...numbers('price', 'cpu', 'ram', 'disk'),
      { name: 'meta', type: 'json' },
      ...numbers('type'),
      reference('templateId', 'templates'),
    ],
  },
  {
    name: 'templates',
    properties: [
      ...numbers('vmid'),
      ...texts('displayName', 'defaultUser', 'defaultDrive'),
      ...numbers('minDisk', 'minCpu', 'minRAM', 'disabled'),
    ],
  },
  addresses('ipv4Addresses', 'ipv4Ranges'),
  { name: 'ipv4Ranges', properties: [...texts('start', 'end'), ...numbers('subnet'), ...RANGE] },
  addresses('ipv6Addresses', 'ipv6Ranges'),
  { name: 'ipv6Ranges', properties: [...texts('network'), ...numbers('prefix', 'target'), ...RANGE] },
  {
    name: 'tickets',
    properties: [
      ...texts('title', 'priority', 'creator'),
      { name: 'status', type: 'text', indexed: true },
      ...times('createdAt'),
      { name: 'messages', type: 'json' },
    ],
  },
];

const SCOPE = { scope: 'global, node or user', nodes: 'For scope node: pve1, pve2' };

/** What to type into the properties whose names do not say, by table. */
export const HOSTING_EXAMPLES: Record<string, Record<string, string>> = {
  servers: { vmid: 'Its number in Proxmox', ram: 'In MB', disk: 'In GB' },
  users: { permission: '1 customer, 2 supporter, 3 admin' },
  ipv4Addresses: { ip: '192.0.2.10', in_use: '1 or 0' },
  ipv4Ranges: { start: '192.0.2.10', end: '192.0.2.99', subnet: '24', gateway: '192.0.2.1', ...SCOPE },
  ipv6Addresses: { ip: '2001:db8::10', in_use: '1 or 0' },
  ipv6Ranges: {
    network: '2001:db8::',
    prefix: '56',
    target: '64, to give out subnets',
    gateway: '2001:db8::1',
    ...SCOPE,
  },
};

/** Adds whatever is missing from the named tables, or from all of them. */
export function ensureHostingTables(records: Pick<Records, 'ensure'>, names?: string[]): void {
  records.ensure(HOSTING_TABLES.filter(({ name }) => names?.includes(name) ?? true));
}
