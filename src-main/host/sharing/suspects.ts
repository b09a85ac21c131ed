import { MASK } from '#shared/masking';

const NAME = String.raw`(?:token|secret|password|passwd|api[ _-]?key|access[ _-]?key|authorization)`;
const SECRET_NAME = new RegExp(`${NAME}$`, 'i');

/** Each matches what leads up to the secret as its first group, and then the secret. A template is never one. */
const PATTERNS: [what: string, RegExp][] = [
  [
    'a webhook address',
    /()https?:\/\/[\w.:-]{1,200}\/(?:[\w-]{1,80}\/){0,3}(?:web)?hooks?\w{0,4}\/[\w@/.-]{16,}/gi,
  ],
  ['a webhook address', /()https?:\/\/(?:web)?hooks?\.[\w.-]{1,200}\/[\w/-]{16,}/gi],
  ['a password in an address', /(:\/\/[^\s:/@]{0,200}:)[^\s/@{}\u2022]{1,500}(?=@)/g],
  [
    'a token in an address',
    new RegExp(String.raw`([?&#][\w-]{0,30}(?:${NAME}|key|sig)=)[\w%.~+/=-]{8,}`, 'gi'),
  ],
  ['a token', /(\b(?:Bearer |oauth:|PVEAPIToken=))(?=[\w.~+/=@!-]{0,200}\d)[\w.~+/=@!-]{12,}/g],
  [
    'a token',
    /()\b(?:eyJ[\w-]{10,2000}\.|SG\.|gh[pousr]_|github_pat_|xox[abprs]-|sk[-_]|AIza|AKIA)[\w.-]{16,}/g,
  ],
  ['a token', /()(?<!\d)\d{6,12}:[\w-]{35}(?![\w-])/g],
  [
    'a private key',
    /()-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[^-]*(?:-----END [A-Z ]{0,20}PRIVATE KEY-----)?/g,
  ],
  [
    'a password or token',
    new RegExp(String.raw`(${NAME}["']?\s{0,4}[:=]\s{0,4}["'\x60])[^"'\x60{}\u2022\n]{6,}`, 'gi'),
  ],
];

/** The text without what looks like a secret, and what that was. `key` is the name that it stands under. */
export function withoutSuspects(text: string, key: string): { text: string; what?: string } {
  let what: string | undefined;
  let rest = text;
  for (const [name, pattern] of PATTERNS)
    rest = rest.replace(pattern, (_all, lead: string) => {
      what ??= name;
      return lead + MASK;
    });
  if (!what && SECRET_NAME.test(key) && /^[^{•]{4,}$/.test(text))
    return { text: MASK, what: 'a password or token' };
  return { text: rest, what };
}
