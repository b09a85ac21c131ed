import { SetupError, type ServiceContext } from '#shared/declare/service';
import type { Account, Identity } from './account';
import { AuthServer, Refusal, type Owner } from './auth-server';
import { authAddress, type TwitchSettings } from './settings';

export const TOKEN_REMEDY = 'Enter a current Token with its Username, or clear it and sign in.';

/** The account that the API and EventSub act as. */
export interface Access {
  login: string;
  /** `undefined` while they are unknown. */
  scopes(): string[] | undefined;
  keys(): Promise<{ token: string; clientId: string }>;
  /** Has the next `keys` give another token, or throws when there is no way to get one. */
  renew(token: string): Promise<void>;
}

export function accountAccess(account: Account, settings: TwitchSettings): Access | undefined {
  const grant = account.grant(settings);
  if (!grant) return undefined;
  return {
    login: grant.login,
    scopes: () => account.grant(settings)?.scopes,
    async keys() {
      const identity = await account.identity(settings);
      if (!identity) throw new SetupError('The sign-in has ended. Sign in again under Connections > Twitch.');
      return { token: identity.token, clientId: grant.clientId };
    },
    renew: (token) => account.expire(token),
  };
}

/** The sign-in server knows a typed token's client and scopes. Chat needs neither, so it is asked only at first use. */
export function tokenAccess(
  { login, token }: Identity,
  settings: TwitchSettings,
  context: ServiceContext,
): Access {
  const refused = (): SetupError => new SetupError(`Twitch's API refused the token. ${TOKEN_REMEDY}`);
  let owner: Owner | undefined;

  async function clientId(): Promise<string> {
    const address = authAddress(settings);
    if (!owner && address) {
      try {
        owner = await new AuthServer(address, context.clock).validate(token);
        context.changed();
      } catch (error) {
        if (error instanceof Refusal) throw refused();
        if (!settings.clientId.trim()) throw error;
      }
    }
    const id = owner?.clientId ?? settings.clientId.trim();
    if (!id) throw new SetupError("Client ID is empty. Twitch's API needs the one that Token was made with.");
    return id;
  }

  return {
    login,
    scopes: () => owner?.scopes,
    keys: async () => ({ token, clientId: await clientId() }),
    renew: () => Promise.reject(refused()),
  };
}
