import { number, text, type Values } from '#shared/declare/fields';
import { SetupError } from '#shared/declare/service';
import { excerpt } from '#shared/errors';

export const settings = {
  campaign: text({
    label: 'Campaign',
    required: true,
    placeholder: 'https://tiltify.com/@you/your-campaign',
    help: "The link to your own or your team's campaign, or its ID.",
  }),
  clientId: text({
    label: 'Client ID',
    required: true,
    help: "Create an application in Tiltify's developer dashboard, and copy its Client ID and secret.",
  }),
  clientSecret: text({ label: 'Client secret', required: true, secret: true }),
  seconds: number({ label: 'Seconds between checks', advanced: true, default: 5, min: 2, max: 300 }),
  apiUrl: text({ label: 'API address', advanced: true, default: 'https://v5api.tiltify.com' }),
};

export type TiltifySettings = Values<typeof settings>;

export interface Lookup {
  collection: 'campaigns' | 'team_campaigns';
  path: string;
}

const SLUGS = /(?:^|\/)(@|%40|\+|%2B)([\w.-]+)\/(\w[\w.-]*)(?:[/?#]|$)/i;
const ID = /(?:^|\/)([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})(?:[/?#]|$)/i;

/** Where the campaign may be found. In a link, "@" marks a person and "+" a team; an ID could be either. */
export function lookupsFor(typed: string): Lookup[] {
  const [, mark = '', owner, slug] = SLUGS.exec(typed.trim()) ?? [];
  const collection = /@|%40/.test(mark) ? 'campaigns' : 'team_campaigns';
  if (owner && slug) return [{ collection, path: `by/slugs/${owner}/${slug}` }];
  const path = ID.exec(typed.trim())?.[1];
  if (path) {
    return [
      { collection: 'campaigns', path },
      { collection: 'team_campaigns', path },
    ];
  }
  throw new SetupError(
    `Campaign must be a link like https://tiltify.com/@you/your-campaign, or an ID, but is "${excerpt(typed)}".`,
  );
}
