import { secretsIn } from '#shared/masking';
import type { Step } from './step';

const SECRET =
  /\/webhooks?\/|hooks\.|\/\/[^/\s"]+:[^/\s"]+@|bearer\s|(password|secret|token|api[-_]?key|authorization)\\*["']?\s*[:=]/i;

/** The finding never repeats the secret, since reports get pasted into chats. */
export function flagSecrets(step: Step): void {
  const { type, config } = step.node;
  if (type === 'webhook' && config.url)
    step.note(
      'Whoever has its address or headers can call this webhook. Take them out before you share the deck.',
      'secret',
    );
  else if (secretsIn(config).length > 0 || SECRET.test(JSON.stringify(config)))
    step.note(
      'It seems to hold a password, a token or a webhook address. Take that out before you share the deck.',
      'secret',
    );
}
