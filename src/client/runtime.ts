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
