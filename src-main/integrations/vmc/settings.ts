import { boolean, number, text, type Values } from '#shared/declare/fields';

const PORT = { min: 0, max: 65535, step: 1 };
const FURTHER_LAYER = { ...PORT, advanced: true, help: 'For another tracker. 0 turns it off.' };

export const settings = {
  port1: number({
    ...PORT,
    label: 'Layer 1 port',
    default: 39539,
    help: 'The port that your tracker sends to. 0 turns it off.',
  }),
  sendPort: number({
    ...PORT,
    label: 'Send to port',
    default: 39540,
    min: 1,
    help: 'Where your avatar program listens for Send Blendshapes.',
  }),
  forward: boolean({
    label: 'Pass on bones',
    help: 'Also sends on everything but blendshapes as it arrives, so that the head and body keep moving.',
  }),
  port2: number({ ...FURTHER_LAYER, label: 'Layer 2 port' }),
  port3: number({ ...FURTHER_LAYER, label: 'Layer 3 port' }),
  port4: number({ ...FURTHER_LAYER, label: 'Layer 4 port' }),
  host: text({
    label: 'Listen on',
    default: '127.0.0.1',
    required: true,
    advanced: true,
    help: '0.0.0.0 lets a phone send. VMC has no password, so anyone on your network then can.',
  }),
  sendHost: text({ label: 'Send to host', default: '127.0.0.1', required: true, advanced: true }),
  timeout: number({
    label: 'Time-out',
    default: 3,
    min: 0.1,
    max: 600,
    advanced: true,
    help: 'A layer is disconnected after this many seconds of silence.',
  }),
};

export type VmcSettings = Values<typeof settings>;
