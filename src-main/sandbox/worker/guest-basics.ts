// The functions in the guest files run inside QuickJS, from their source text. They can use nothing from around them.

export type Host = (
  service: 'now' | 'random' | 'read' | 'log' | 'threw' | 'finished',
  ...texts: string[]
) => string | undefined;

/** Sets up a realm for a script, and gives the function through which it is run. */
export type Guest = (host: Host, script: (...values: unknown[]) => unknown) => (input?: string) => string;

/** Takes the time and chance from the deck, so that a simulation, or a turn taken again, comes out the same. */
export function guestBasics(host: Host): Host {
  const RealDate = Date;
  RealDate.now = () => Number(host('now'));
  Math.random = () => Number(host('random'));
  globalThis.Date = new Proxy(RealDate, {
    apply: () => new RealDate(RealDate.now()).toString(),
    construct(target, parts, type) {
      const date: unknown = Reflect.construct(target, parts.length > 0 ? parts : [RealDate.now()], type);
      return date ?? {};
    },
  });
  return host;
}
