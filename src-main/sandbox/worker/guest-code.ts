import type { Guest } from './guest-basics';

type Data = Record<string, unknown>;
type Reply = { status: number; statusText: string; headers: Record<string, string>; body: string };
type Input = { role?: string; message: Data; flow: Data; id: number; response?: Reply; error?: string };
type FetchOptions = { method?: string; headers?: Record<string, string>; body?: unknown };
type Variable = { root: string; name: string; value: unknown; was?: string; assigned?: boolean };

/** All that code can use besides JavaScript itself. Without an input, it reports what the turn has done. */
export const guestCode: Guest = (host, script) => {
  const parse: <T>(json: string) => T = JSON.parse;
  const { stringify } = JSON;
  const variables = new Map<string, Variable>();
  const waits = new Map<number, (input: Input) => void>();
  const begun: { id: number; what: unknown }[] = [];
  const cancelled: number[] = [];
  let lastId = 0;
  let returned: { value: unknown } | undefined;
  let thrown: string | undefined;

  const isData = (value: unknown): value is Data =>
    typeof value === 'object' && value !== null && !Array.isArray(value);

  const isStructured = (value: unknown): boolean => typeof value === 'object' && !(value instanceof Error);

  function show(value: unknown): string {
    try {
      return isStructured(value) ? stringify(value) : String(value);
    } catch {
      return '[not plain data]';
    }
  }

  function fail(error: unknown): void {
    if (thrown !== undefined) return;
    thrown = show(error);
    host('threw', /\bcode:(\d+)/.exec(error instanceof Error ? String(error.stack) : '')?.[1] ?? '', thrown);
  }

  function variable(root: string, name: string, read: boolean): Variable {
    const key = `${root}.${name}`;
    let known = variables.get(key);
    if (!known) {
      const was = read ? host('read', root, name) : undefined;
      variables.set(key, (known = { root, name, was, value: was === undefined ? undefined : parse(was) }));
    }
    return known;
  }

  function store(root: string, writable = true): object {
    const put = (name: string | symbol, value: unknown): boolean => {
      if (!writable) throw new TypeError(`${root} cannot be changed`);
      Object.assign(variable(root, String(name), false), { value, assigned: true });
      return true;
    };
    const read = (name: string | symbol): unknown =>
      typeof name === 'string' ? variable(root, name, true).value : undefined;
    const handler: ProxyHandler<object> = {
      // Unlike `undefined`, null counts as 0, so a counter needs no starting value.
      get: (_target, name) => read(name) ?? null,
      has: (_target, name) => read(name) !== undefined,
      set: (_target, name, value) => put(name, value),
      deleteProperty: (_target, name) => put(name, undefined),
    };
    return new Proxy({}, handler);
  }

  function begin(what: unknown, onEnd: (input: Input) => void): number {
    waits.set(++lastId, onEnd);
    begun.push({ id: lastId, what });
    return lastId;
  }

  function setTimeout(callback: (...values: unknown[]) => unknown, delay = 0, ...values: unknown[]): number {
    const milliseconds = Math.min(Math.max(Number(delay) || 0, 0), Number.MAX_SAFE_INTEGER);
    return begin(milliseconds, () => void Promise.resolve(callback(...values)).catch(fail));
  }

  function responseOf({ status, statusText, headers, body }: Reply): object {
    const byName = new Map(Object.entries(headers));
    return {
      ...{ status, statusText, ok: status >= 200 && status < 300 },
      headers: {
        get: (name: string) => byName.get(name.toLowerCase()) ?? null,
        has: (name: string) => byName.has(name.toLowerCase()),
      },
      text: () => Promise.resolve(body),
      json: () => Promise.resolve(body).then(parse),
    };
  }

  function fetch(url: unknown, { method = 'GET', headers = {}, body }: FetchOptions = {}): Promise<object> {
    // Made now, so that its stack has the line of the call.
    const failure = new TypeError();
    return new Promise((resolve, reject) => {
      if (body != null && typeof body !== 'string')
        throw new TypeError('body must be text. Use JSON.stringify.');
      const what = {
        ...{ url: String(url), method: String(method).toUpperCase(), body: body ?? undefined },
        headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
      };
      begin(what, ({ response, error }) =>
        response ? resolve(responseOf(response)) : reject(Object.assign(failure, { message: error })),
      );
    });
  }

  /** What an action returns is merged into `result`. Anything else that it returns is the node's own result. */
  function conclude(value: unknown, given: Data, result: Data): Data {
    const merges = isData(value) && value !== given;
    const { message, blocked, modified, ...rest } = merges ? { ...result, ...value } : result;
    const extra = Object.keys(rest).length > 0 ? rest : undefined;
    return {
      message,
      blocked: Boolean(blocked),
      result: merges || value === given ? extra : (value ?? extra),
    };
  }

  function start({ role, message, flow }: Input): void {
    const result = { modified: false, message, blocked: false };
    const nodes = store('nodes', false);
    const log =
      (level: string) =>
      (...values: unknown[]) =>
        void host('log', level, values.map(show).join(' '));
    Object.assign(globalThis, {
      ...{ message, payload: message, result, nodes, Nodes: nodes, Flow: flow, fetch, setTimeout },
      ...{ vars: store('vars'), globals: store('globals'), userVars: store('userVars') },
      console: {
        log: log('info'),
        info: log('info'),
        debug: log('info'),
        warn: log('warning'),
        error: log('error'),
      },
      clearTimeout: (id: number) => void (waits.delete(id) && cancelled.push(id)),
      sleep: (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
    });
    Promise.resolve(script())
      .then(
        (value) =>
          (returned = { value: role === 'trigger' ? Boolean(value) : conclude(value, message, result) }),
      )
      .catch(fail);
  }

  function report(): string {
    const writes = [...variables.values()]
      .filter(({ root, value, was, assigned }) => root !== 'nodes' && (assigned ?? stringify(value) !== was))
      .map(({ root, name, value }) => ({ root, name, value }));
    variables.clear();
    if (thrown !== undefined || waits.size === 0) host('finished');
    return stringify({ writes, begun: begun.splice(0), cancelled: cancelled.splice(0), returned, thrown });
  }

  return (json) => {
    if (json === undefined) return report();
    const input = parse<Input>(json);
    const onEnd = input.role ? start : waits.get(input.id);
    waits.delete(input.id);
    try {
      onEnd?.(input);
    } catch (error) {
      fail(error);
    }
    return '';
  };
};
