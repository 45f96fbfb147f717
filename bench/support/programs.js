import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';

export const ROOT = path.join(import.meta.dirname, '../..');
const mainOf = (root) => path.join(root, 'dist/src/cli/main.js');
export const ADMIN_KEY = 'the-admin-key-of-the-benchmarks-0123456789';

const environmentWith = (more) => ({ PATH: process.env.PATH, NODE_ENV: 'production', ...more });
const megabytes = (kibibytes) => Number(kibibytes) * 1024e-6;

/** Starts a Node program, and waits until it prints its URL. */
export async function startProgram(args, environment) {
  const env = environmentWith(environment);
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (output) => /running at/.test(output) && resolve(/running at (\S+)/.exec(output)[1]));
    exited.then(() => reject(new Error(`${args.join(' ')} exited`)));
  });
  return {
    url,
    stop: (signal) => (child.kill(signal), exited),
    /** The CPU time of all the program's threads so far. Linux only, where a tick is a hundredth of a second. */
    processorSeconds() {
      const [user, system] = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
      return (Number(user) + Number(system)) / 100;
    },
    /** The peak resident memory in MB since the start or the previous call. Linux only. */
    peakMemory() {
      const peak = megabytes(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);
      writeFileSync(`/proc/${child.pid}/clear_refs`, '5');
      return peak;
    },
  };
}

/** Returns a server's environment. Without `databaseUrl`, the server runs an embedded PostgreSQL in `directory`. */
export const settingsFor = (directory, databaseUrl) => ({
  PORT: '0',
  AUDITGRAPH_ADMIN_KEY: ADMIN_KEY,
  AUDITGRAPH_DATA_DIR: directory,
  AUDITGRAPH_OUTBOUND_ALLOW: '127.0.0.1/32',
  DATABASE_URL: databaseUrl,
});

/** Starts the server that is built in the checkout `root`. Commands that are given this server come from there too. */
export async function startServer(directory, databaseUrl, root = ROOT, moreSettings = {}) {
  const flags = process.env.BENCH_SERVER_FLAGS?.split(' ') ?? [];
  const settings = { ...settingsFor(directory, databaseUrl), ...moreSettings };
  return { ...(await startProgram([...flags, mainOf(root), 'serve'], settings)), root };
}

/** Gives `work` a new server process, and adds that process's peak memory to its result. */
export async function withServer(directory, work) {
  const server = await startServer(directory);
  try {
    return { ...(await work(server)), serverMB: server.peakMemory() };
  } finally {
    await server.stop();
  }
}

const REPORT_PEAK_MEMORY = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** Runs an `auditgraph` command to completion, and throws if it fails. */
export async function command(args, server, key = ADMIN_KEY) {
  const env = environmentWith(server && { AUDITGRAPH_URL: server.url, AUDITGRAPH_KEY: key });
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_PEAK_MEMORY, mainOf(server?.root ?? ROOT), ...args], {
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [[code], out, error, peak] = await Promise.all([once(child, 'exit'), ...child.stdio.slice(1).map(text)]);
  if (code !== 0) throw new Error(`auditgraph ${args[0]} failed:\n${out}${error}`);
  return { seconds: (performance.now() - started) / 1000, commandMB: megabytes(peak), output: out + error };
}
