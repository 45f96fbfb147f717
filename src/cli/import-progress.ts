import { formatCount } from '../config/limits.js';
import type { Totals } from '../formats/totals.js';
import { printable } from '../values/terminal.js';
import type { Input } from './import-input.js';

const CLEAR_LINE = '\r\x1b[K';

export function describeTotals(totals: Totals, skippedCount = 0): string {
  const { storedCount, duplicateCount, rejectedCount, discardedCount } = totals;
  return [
    `${formatCount(storedCount)} stored`,
    `${formatCount(duplicateCount)} duplicate`,
    `${formatCount(rejectedCount)} rejected`,
    ...(discardedCount > 0 ? [`${formatCount(discardedCount)} discarded because the account's storage is off`] : []),
    ...(skippedCount > 0 ? [`${formatCount(skippedCount)} skipped`] : []),
  ].join(', ');
}

/** Standard error: one line that is rewritten on a terminal, or a new one now and then in a log. */
export class Progress {
  private readonly terminal = process.stderr.isTTY;
  private shownAt = -Infinity;
  private onScreen = false;

  show(input: Input, totals: Totals): void {
    if (performance.now() - this.shownAt < (this.terminal ? 100 : 5000)) return;
    this.shownAt = performance.now();
    const share = input.size ? `${Math.min(100, Math.floor((100 * input.bytesRead) / input.size))}% read, ` : '';
    const line = printable(`${input.name}: ${share}${describeTotals(totals)} so far`);
    // A line that wraps could not be cleared.
    process.stderr.write(this.terminal ? CLEAR_LINE + line.slice(-((process.stderr.columns || 80) - 1)) : `${line}\n`);
    this.onScreen = this.terminal;
  }

  say(message: string): void {
    this.clear();
    process.stderr.write(`${printable(message)}\n`);
  }

  clear(): void {
    if (this.onScreen) process.stderr.write(CLEAR_LINE);
    this.onScreen = false;
  }
}
