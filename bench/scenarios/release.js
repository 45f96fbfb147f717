import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { EmbeddedPostgres } from '../../dist/src/database/embedded/embedded.js';
import { ACCOUNTS, logGenerator } from '../support/data.js';
import { ask, median, report, seconds } from '../support/measure.js';
import { ADMIN_KEY, command, ROOT, startServer } from '../support/programs.js';

const GOAL = { atLeast: 1.5 };

/** One version's server, on an empty PostgreSQL of its own. */
class Installation {
  constructor(root, parent) {
    this.root = root;
    this.directory = mkdtempSync(path.join(parent, 'release-'));
    this.postgres = new EmbeddedPostgres(this.directory);
  }

  async start() {
    this.databaseUrl = await this.postgres.start();
    this.server = await startServer(this.directory, this.databaseUrl, this.root);
  }

  /** Does the work that an import leaves behind, so that it slows down neither side's next measurement. */
  async settle() {
    await ask(this.server, ADMIN_KEY, '{ viewer { account { checkpoint { size } } } }');
    const client = new pg.Client(this.databaseUrl);
    await client.connect();
    await client.query('VACUUM ANALYZE');
    await client.query('CHECKPOINT');
    await client.end();
  }

  /** Runs this version's own command, and throws unless it reports at least `count` logs. */
  async run(args, count) {
    const { output } = await command(args, this.server);
    const covered = Number(/([\d,]+) (?:logs|stored)/.exec(output)?.[1].replaceAll(',', ''));
    if (!(covered >= count)) throw new Error(`${args[0]} did not cover ${count} logs:\n${output}`);
  }

  async remove() {
    await this.server?.stop();
    await this.postgres.stop();
    rmSync(this.directory, { recursive: true });
  }
}

/** Compares import, verify and export with those of another commit, which is built in the directory `otherRoot`. */
export async function againstCommit(testbed, { rounds, otherRoot }) {
  const count = Math.min(testbed.size, 100_000);
  const [input, output] = ['release.ndjson', 'release.export'].map((name) => path.join(testbed.directory, name));
  const maker = logGenerator(count);
  writeFileSync(input, Array.from({ length: count }, () => JSON.stringify(maker.make(ACCOUNTS))).join('\n'));

  const exportAs = (format) => ['export', '--format', format, '--payloads', '--output', output];
  const works = [
    { name: 'auditgraph import', args: ['import', input] },
    { name: 'auditgraph verify', args: ['verify'] },
    { name: 'auditgraph export as NDJSON', args: exportAs('ndjson') },
    { name: 'auditgraph export as CSV', args: exportAs('csv') },
  ].map((work) => ({ ...work, rates: [[], []] }));

  for (let round = 0; round < rounds; round++) {
    const sides = [ROOT, otherRoot].map((root) => new Installation(root, testbed.directory));
    try {
      for (const side of sides) await side.start();
      for (const { args, rates } of works) {
        const isImport = args[0] === 'import';
        // Each side goes first in every other round.
        for (const index of round % 2 === 0 ? [0, 1] : [1, 0]) {
          const side = sides[index];
          const elapsed = await seconds(async () => {
            await side.run(args, count);
            if (isImport && index === 0) await testbed.caughtUp(side.databaseUrl);
          });
          rates[index].push(count / elapsed);
          if (isImport) await side.settle();
        }
      }
    } finally {
      for (const side of sides) await side.remove();
    }
  }
  for (const file of [input, output, `${output}.manifest.json`]) rmSync(file, { force: true });
  for (const { name, rates } of works) report(`${name}, against the other commit`, ...rates.map(median), '/s', GOAL);
}
