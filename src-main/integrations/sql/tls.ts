import { X509Certificate } from 'node:crypto';
import { SetupError } from '#shared/declare/service';
import type { SqlSettings } from './settings';

/** The certificate's signature is always checked. */
export interface Tls {
  ca: string | undefined;
  checksName: boolean;
}

const THIS_COMPUTER = /^(localhost|127(\.\d+){3}|::1|\/.*)$/i;

/** Pasting into one line, or setting a variable, turns the line ends into spaces or into "\n". */
function readCertificates(typed: string): string {
  const bodies = typed.replaceAll('\\n', ' ').matchAll(/-BEGIN CERTIFICATE-+([^-]+)-+END/g);
  try {
    const pem = [...bodies].map(([, body = '']) => new X509Certificate(Buffer.from(body, 'base64'))).join('');
    if (pem !== '') return pem;
  } catch {
    // It is refused below, like text that holds none.
  }
  throw new SetupError(
    'CA certificate must be the whole text of one, from "-----BEGIN CERTIFICATE-----" to its end.',
  );
}

export function tlsOf({ tls, host, ca }: SqlSettings): Tls | undefined {
  const hasCa = ca.trim() !== '';
  if (tls === 'off' || (tls === 'auto' && !hasCa && THIS_COMPUTER.test(host))) return undefined;
  // Anyone can get a public authority to sign some name.
  if (tls === 'ca' && !hasCa)
    throw new SetupError('With that choice of TLS, CA certificate must be filled in.');
  return { ca: hasCa ? readCertificates(ca) : undefined, checksName: tls !== 'ca' };
}
