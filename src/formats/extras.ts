import type * as Export from './export/index.js';
import type * as Otlp from './otlp/index.js';

/** The formats that need the server's own types. Those are slow to load, so it is done only on a sign of them. */
export class Extras {
  export: typeof Export | undefined;
  otlp: typeof Otlp | undefined;
  private tail = '';

  /** Call this with each piece of text before it is parsed. */
  async loadFor(piece: string, format: string | undefined): Promise<void> {
    const edge = this.tail + piece.slice(0, 16);
    const has = (word: string): boolean => piece.includes(word) || edge.includes(word);
    if (!this.export && has('recordedAt')) this.export = await import('./export/index.js');
    if (!this.otlp && (format === 'otlp' || has('resourceLogs') || has('resourceSpans'))) {
      this.otlp = await import('./otlp/index.js');
    }
    this.tail = (this.tail + piece.slice(-16)).slice(-16);
  }
}
