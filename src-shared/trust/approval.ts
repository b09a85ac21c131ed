import { z } from 'zod';
import type { NodeNeed } from './deck-needs';
import { hostOf, keyOfNeed, needSchema, type Need } from './need';

/** What the user chooses on a sheet, beyond agreeing to it. */
export const termsSchema = z.object({
  /** Nothing is refused. The needs are then kept only to notice a file that has changed to need more. */
  unlimited: z.boolean().default(false),
  hosts: z.array(z.string()).default([]),
  /** For files whose place the deck does not tell. */
  folders: z.array(z.string()).default([]),
});

const grantSchema = termsSchema.extend({
  /** The nodes that it is for, by their `origin`. */
  origins: z.array(z.string()),
  title: z.string().optional(),
  /** One with `node` came from the user's edit of that node, and is for it alone. */
  needs: z.array(needSchema.extend({ node: z.string().optional() })),
});

/** What this installation knows of one deck. */
export const approvalSchema = z.object({
  grants: z.array(grantSchema),
  /** For unlimited nodes: whether their code may use `fetch`. */
  mayFetch: z.boolean().optional(),
  /** The fingerprint of the file as it was last saved or approved here. */
  saved: z.string().optional(),
});

export type Terms = z.infer<typeof termsSchema>;
export type Grant = z.infer<typeof grantSchema>;
export type Approval = z.infer<typeof approvalSchema>;

export const NO_TERMS: Terms = { unlimited: false, hosts: [], folders: [] };

export const grantFor = (grants: Grant[], origin = ''): Grant | undefined =>
  grants.find(({ origins }) => origins.includes(origin));

export function distinct(needs: Need[]): Need[] {
  const bare = needs.map(({ kind, name, by }) => ({
    kind,
    ...(name !== undefined && { name }),
    ...(by && { by }),
  }));
  return [...new Map(bare.map((need) => [keyOfNeed(need), need])).values()];
}

/** The needs that no grant covers. */
export function uncovered(grants: Grant[], needs: NodeNeed[]): NodeNeed[] {
  const keys = new Map(
    grants.map((grant) => [grant, new Set(grant.needs.map((need) => keyOfNeed(need) + (need.node ?? '')))]),
  );
  return needs.filter((need) => {
    const grant = grantFor(grants, need.origin);
    const granted = grant && keys.get(grant);
    return !granted?.has(keyOfNeed(need)) && !granted?.has(keyOfNeed(need) + need.node);
  });
}

/** The grant with the needs that the user's own edit has brought to its nodes. */
export function widened(grant: Grant, needs: NodeNeed[]): Grant {
  const added = needs.filter(({ origin }) => grant.origins.includes(origin));
  if (added.length === 0) return grant;
  if (grant.unlimited) return { ...grant, needs: distinct([...grant.needs, ...added]) };
  return { ...grant, needs: [...grant.needs, ...added.map(({ origin, ...need }) => need)] };
}

/** Reads a host as the user types it. Without a port or a scheme, it stands for both of the web's usual ports. */
export function hostsNamed(typed: string): string[] {
  const text = typed.trim();
  const spellings = text.includes('://') ? [text] : [`https://${text}`, `http://${text}`];
  return spellings.map((spelling) => {
    const url = URL.parse(spelling);
    if (!url?.hostname || url.hostname.includes('*'))
      throw new Error(`"${text}" is not a host. Write one such as api.example.com or 192.168.1.20:8080.`);
    return hostOf(url);
  });
}
