import { z } from 'zod';
import { SetupError, type ServiceContext, type SignInPrompt } from '#shared/declare/service';
import { messageOf } from '#shared/errors';
import { sameJson, tryParseJson } from '#shared/json';
import { AuthServer, Refusal } from './auth-server';
import { deviceFlow } from './device-flow';
import { authAddress, type TwitchSettings } from './settings';

const SECRET = 'account';
/** Twitch requires this of every app, and once at start-up. */
const VALIDATE_EVERY_MS = 3_600_000;
const REFRESH_AHEAD_MS = 600_000;

const savedSchema = z.object({
  /** The tokens are only used with the server and the client ID that they came from. */
  issuer: z.string(),
  clientId: z.string(),
  login: z.string(),
  /** Absent from an older sign-in, until it is next validated. */
  scopes: z.array(z.string()).optional(),
  access: z.string(),
  refresh: z.string(),
  expiresAt: z.number(),
});
type Saved = z.infer<typeof savedSchema>;

export interface Identity {
  login: string;
  token: string;
}

/** The signed-in account. It keeps its tokens fresh, and forgets them only when Twitch says they are void. */
export class Account {
  #validatedAt = -Infinity;
  #upkeep: Promise<void> | undefined;

  constructor(private readonly context: ServiceContext) {}

  get #saved(): Saved | undefined {
    return savedSchema.safeParse(tryParseJson(this.context.secrets.get(SECRET) ?? '')).data;
  }

  #save(saved: Saved | undefined): Promise<void> {
    return this.context.secrets.set(SECRET, saved && JSON.stringify(saved));
  }

  name(): string | undefined {
    return this.#saved?.login;
  }

  /** Who is signed in and with what rights, without asking Twitch. */
  grant(settings: TwitchSettings): Pick<Saved, 'login' | 'clientId' | 'scopes'> | undefined {
    const saved = this.#saved;
    return saved && saved.issuer === authAddress(settings) ? saved : undefined;
  }

  async signIn(
    settings: TwitchSettings,
    prompt: (prompt: SignInPrompt) => void,
    signal: AbortSignal,
  ): Promise<void> {
    const issuer = authAddress(settings);
    if (!issuer) {
      throw new SetupError(
        "Chat address is not Twitch's own. Set Sign-in address to match it, or fill in Username and Token.",
      );
    }
    const { clock } = this.context;
    const clientId = settings.clientId.trim();
    const server = new AuthServer(issuer, clock);
    const granted = await deviceFlow({ server, clientId, clock, prompt, signal });
    signal.throwIfAborted();
    this.#validatedAt = clock.now();
    await this.#save({ issuer, clientId, ...granted });
  }

  async signOut(settings: TwitchSettings): Promise<void> {
    const saved = this.#saved;
    await this.#save(undefined);
    if (!saved || saved.issuer !== authAddress(settings)) return;
    // Not awaited: chat must stop using the account now, however slow Twitch is.
    new AuthServer(saved.issuer, this.context.clock).revoke(saved.clientId, saved.access).catch((error) => {
      if (error instanceof Refusal) return;
      this.context.log('warning', `Signed out, but the token was not revoked. ${messageOf(error)}`);
    });
  }

  /** A token that is fit to use, or `undefined` when nobody is signed in. Asks Twitch only when that is due. */
  async identity(settings: TwitchSettings): Promise<Identity | undefined> {
    const before = this.#saved;
    if (!before || before.issuer !== authAddress(settings)) return undefined;
    // A refresh token works once, so every caller shares one attempt, which no lost link cuts short.
    await (this.#upkeep ??= this.#keepUp(before).finally(() => (this.#upkeep = undefined)));
    const saved = this.#saved;
    return saved && { login: saved.login, token: saved.access };
  }

  /** Makes the next `identity` refresh this token, whatever the clock says. */
  async expire(token: string): Promise<void> {
    const saved = this.#saved;
    if (saved?.access === token) await this.#save({ ...saved, expiresAt: 0 });
  }

  async #keepUp(saved: Saved): Promise<void> {
    const { clock } = this.context;
    const server = new AuthServer(saved.issuer, clock);
    const left = saved.expiresAt - clock.now();
    const usable = left > 0 && (await this.#isValid(server, saved));
    if (usable && left > REFRESH_AHEAD_MS) return;
    try {
      await this.#refresh(server, saved);
    } catch (error) {
      if (!usable) throw error;
    }
  }

  async #isValid(server: AuthServer, saved: Saved): Promise<boolean> {
    const now = this.context.clock.now();
    if (now - this.#validatedAt < VALIDATE_EVERY_MS) return true;
    try {
      const { login, scopes } = await server.validate(saved.access);
      this.#validatedAt = now;
      if (login !== saved.login || !sameJson(scopes, saved.scopes))
        await this.#replace(saved, { ...saved, login, scopes });
      return true;
    } catch (error) {
      // Chat can work while the sign-in server is down. The check stays due.
      return !(error instanceof Refusal);
    }
  }

  async #refresh(server: AuthServer, saved: Saved): Promise<void> {
    try {
      const tokens = await server.refresh(saved.clientId, saved.refresh);
      await this.#replace(saved, { ...saved, ...this.#saved, ...tokens });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await this.#replace(saved, undefined);
      this.context.log(
        'error',
        `Twitch ended the sign-in of ${saved.login} (${error.message}). Chat is still read. To send, sign in again under Connections > Twitch.`,
      );
    }
  }

  /** The user may have signed out, or in as someone else, while a request was under way. */
  async #replace(old: Saved, next: Saved | undefined): Promise<void> {
    if (this.#saved?.refresh === old.refresh) await this.#save(next);
  }
}
