import { z } from 'zod';
import type { Clock } from '#shared/clock';
import { codeOf } from '#shared/errors';
import { tryParseJson } from '#shared/json';
import { ALL_SCOPES } from './permissions';

const SCOPES = ALL_SCOPES.join(' ');
const TIMEOUT_MS = 30_000;

/** Twitch understood the request and said no. Any other error may pass by itself. */
export class Refusal extends Error {}

// Twitch puts the reason in `message`, where OAuth libraries do not look.
const refusalSchema = z.object({ message: z.string() });
const deviceSchema = z.object({
  device_code: z.string(),
  user_code: z.string(),
  verification_uri: z.url({ protocol: /^https?$/ }),
  expires_in: z.number(),
  interval: z.number(),
});
const tokensSchema = z.object({
  access_token: z.string(),
  refresh_token: z.string(),
  expires_in: z.number(),
});
const ownerSchema = z
  .object({ login: z.string(), client_id: z.string().optional(), scopes: z.array(z.string()).nullish() })
  .transform(({ login, client_id, scopes }) => ({ login, clientId: client_id, scopes: scopes ?? [] }));
export type Owner = z.infer<typeof ownerSchema>;

export interface Tokens {
  access: string;
  refresh: string;
  expiresAt: number;
}

/** The requests of Twitch's OAuth server, for a public client. */
export class AuthServer {
  constructor(
    readonly address: string,
    private readonly clock: Clock,
  ) {}

  startDevice(clientId: string): Promise<z.infer<typeof deviceSchema>> {
    return this.#post('device', deviceSchema, { client_id: clientId, scopes: SCOPES });
  }

  redeem(clientId: string, deviceCode: string): Promise<Tokens> {
    return this.#tokens({
      client_id: clientId,
      scopes: SCOPES,
      device_code: deviceCode,
      grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
    });
  }

  refresh(clientId: string, refreshToken: string): Promise<Tokens> {
    return this.#tokens({ client_id: clientId, grant_type: 'refresh_token', refresh_token: refreshToken });
  }

  validate(token: string): Promise<Owner> {
    const headers = { Authorization: `OAuth ${token}` };
    return this.#request('validate', ownerSchema, { headers });
  }

  async revoke(clientId: string, token: string): Promise<void> {
    await this.#post('revoke', z.unknown(), { client_id: clientId, token });
  }

  async #tokens(form: Record<string, string>): Promise<Tokens> {
    const answer = await this.#post('token', tokensSchema, form);
    const expiresAt = this.clock.now() + answer.expires_in * 1000;
    return { access: answer.access_token, refresh: answer.refresh_token, expiresAt };
  }

  #post<T>(path: string, schema: z.ZodType<T>, form: Record<string, string>): Promise<T> {
    return this.#request(path, schema, { method: 'POST', body: new URLSearchParams(form) });
  }

  async #request<T>(path: string, schema: z.ZodType<T>, init: RequestInit): Promise<T> {
    const { status, body } = await this.#fetch(path, init);
    const data = tryParseJson(body);
    const answer = schema.safeParse(data);
    if (status === 200 && answer.success) return answer.data;
    const refusal = refusalSchema.safeParse(data);
    if ([400, 401, 403].includes(status) && refusal.success) throw new Refusal(refusal.data.message);
    throw new Error(`Twitch's sign-in server at ${this.address} gave an unusable answer (HTTP ${status}).`);
  }

  async #fetch(path: string, init: RequestInit): Promise<{ status: number; body: string }> {
    const timeout = new AbortController();
    const cancel = this.clock.after(TIMEOUT_MS, () => timeout.abort());
    try {
      const url = `${this.address}/oauth2/${path}`;
      const response = await fetch(url, { ...init, redirect: 'manual', signal: timeout.signal });
      return { status: response.status, body: await response.text() };
    } catch (error) {
      const code = (error instanceof Error && codeOf(error.cause)) || 'no answer';
      throw new Error(
        `Cannot reach Twitch's sign-in server at ${this.address} (${code}). Check the internet connection.`,
        { cause: error },
      );
    } finally {
      cancel();
    }
  }
}
