export { fromExportedRow, isExportedHeader } from './csv.js';
export { isExportedRecord, toLogInput } from './record.js';
