import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const NO_REGISTRY = /\bcode (ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|ENOTCACHED)\b/;

/** Runs a program and gives its output. It never sees the repository of a git hook that started the tests. */
export async function run(program, args, cwd) {
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|INDEX|WORK)/.test(name)),
    ),
    // As variables, these also reach the npm that npm starts.
    ...{ npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' },
    ...{ npm_config_update_notifier: 'false', npm_config_fetch_retry_mintimeout: '1000' },
    npm_config_fetch_retry_maxtimeout: '2000',
    NODE_ENV: undefined,
  };
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: Infinity })).stdout;
}

/** Skips the test where npm needs something that is not in its cache, and has no network. */
export async function npm(args, cwd, skip) {
  skip(process.platform === 'win32', 'On Windows, npm and its commands are batch files');
  try {
    return await run('npm', args, cwd);
  } catch (error) {
    skip(NO_REGISTRY.test(error.stderr), "npm's registry cannot be reached");
    throw error;
  }
}
