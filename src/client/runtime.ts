// The client also runs in workers and edge runtimes. What only Node has is reached through this file, and may be absent.

interface NodeProcess {
  env?: Record<string, string | undefined>;
  on?(event: 'exit', listener: () => void): unknown;
  off?(event: 'exit', listener: () => void): unknown;
  getuid?(): number;
  getBuiltinModule?(name: string): unknown;
}

export const nodeProcess: NodeProcess = (globalThis as { process?: NodeProcess }).process ?? {};

/** Like setTimeout, but the timer does not keep a Node process alive. */
export function setBackgroundTimeout(work: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(work, milliseconds);
  (timer as { unref?(): unknown }).unref?.();
  return timer;
}

/**
 * Whether this is a worker, as at Cloudflare or in Vercel's edge runtime. Its timers and connections end with the request
 * that made them, so no work can be shared between requests.
 */
export const isWorker = (): boolean => 'WebSocketPair' in globalThis || 'EdgeRuntime' in globalThis;
