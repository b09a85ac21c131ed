import { modifyServer } from './modify-server';
import { proxmox } from './service';
import { serverPower, snapshotServer } from './task-actions';

export const proxmoxIntegration = { service: proxmox, nodes: [modifyServer, serverPower, snapshotServer] };
