import type { LogRecord } from '../../logs/fields.js';
import { toOcsf } from '../ocsf/index.js';
import { csvHeader, csvRows } from './csv.js';

export type ExportFormat = 'csv' | 'json' | 'ndjson' | 'ocsf';

/** An export file consists of `start`, then `records` for each non-empty page, then `end`. */
interface Encoding {
  contentType: string;
  /** The end of the file's name, after the first dot. */
  extension: string;
  start(payloads: boolean): string;
  records(records: readonly LogRecord[], options: { payloads: boolean; first: boolean }): string;
  end: string;
}

export const ENCODINGS: Record<ExportFormat, Encoding> = {
  csv: {
    contentType: 'text/csv; charset=utf-8',
    extension: 'csv',
    start: csvHeader,
    records: (records, { payloads }) => csvRows(records, payloads),
    end: '',
  },
  json: {
    contentType: 'application/json; charset=utf-8',
    extension: 'json',
    start: () => '[',
    records: (records, { first }) => `${first ? '' : ','}\n${records.map((it) => JSON.stringify(it)).join(',\n')}`,
    end: '\n]\n',
  },
  ndjson: {
    contentType: 'application/x-ndjson; charset=utf-8',
    extension: 'ndjson',
    start: () => '',
    records: (records) => records.map((it) => `${JSON.stringify(it)}\n`).join(''),
    end: '',
  },
  ocsf: {
    contentType: 'application/x-ndjson; charset=utf-8',
    extension: 'ocsf.ndjson',
    start: () => '',
    records: (records) => records.map((it) => `${JSON.stringify(toOcsf(it))}\n`).join(''),
    end: '',
  },
};
