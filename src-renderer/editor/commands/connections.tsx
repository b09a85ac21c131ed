import type { ConnectionView } from '#main/host/connections/supervisor';
import { ApiDialog } from '../dialogs/api-dialog';
import { ConnectionDialog } from '../dialogs/connection-dialog';
import { CredentialsDialog } from '../dialogs/credentials-dialog';
import { OverlaysDialog } from '../dialogs/overlays-dialog';
import { useHost } from '../state/host';
import { present } from '../state/ui';
import type { Command } from './command';

export const openConnection = (id: string): void =>
  void present((close) => <ConnectionDialog id={id} close={close} />);

/** Without an account, the dialog has to explain how to sign in first. */
export const grantPermissions = ({ id, account }: ConnectionView): void =>
  void present((close) => <ConnectionDialog id={id} close={close} signInNow={account !== undefined} />);

export const apiCommand: Command = {
  id: 'connection.api',
  title: 'Local API…',
  run: () => present((close) => <ApiDialog close={close} />),
};

const credentialsCommand: Command = {
  id: 'connection.credentials',
  title: 'Credentials…',
  run: () => present((close) => <CredentialsDialog close={close} />),
};

const overlaysCommand: Command = {
  id: 'connection.overlays',
  title: 'Overlays…',
  run: () => present((close) => <OverlaysDialog close={close} />),
};

const remoteCommand: Command = {
  id: 'connection.remote',
  title: 'Remote…',
  async run() {
    const { RemoteDialog } = await import('../remote/remote-dialog');
    await present((close) => <RemoteDialog close={close} />);
  },
};

export function connectionCommands(): Command[] {
  const services = useHost.getState().connections.map(({ id, title }) => ({
    id: `connection.${id}`,
    title: `${title}…`,
    run: () => openConnection(id),
  }));
  return [...services, overlaysCommand, remoteCommand, apiCommand, credentialsCommand];
}
