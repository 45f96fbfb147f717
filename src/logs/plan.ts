import { type Caller, demand } from '../directory/caller.js';
import type { Selection } from '../graphql/selection.js';
import { type Column, type FieldGroup, LOG_FIELDS, type PayloadName } from './fields.js';

/** What must be fetched to resolve a selection of `Log` fields. */
export interface LogPlan {
  selection: Selection;
  /** The selected part of LOG_FIELDS. */
  fields: FieldGroup;
  columns: Column[];
  payloads: PayloadName[];
  /** Whether http.requestBodyHash is selected. Its default value is stored with the payloads. */
  bodyHash: boolean;
}

/** The columns that are needed to compute each field that is not itself a column. */
const SOURCE_COLUMNS: Record<string, Column[]> = {
  actorAccount: ['actorAccountId'],
  actor: ['actorAccountId', 'actorType', 'actorExternalId'],
  related: ['requestId', 'traceId'],
  payloadsExpired: ['payloadBytes'],
  erased: ['personalDigest'],
  origin: ['recordedByKeyId'],
};

type Part = FieldGroup & { groups: Record<string, FieldGroup>; payloads: PayloadName[] };

/** An object without a presence column is null only if all its columns are, whichever of them were selected. */
function withEveryColumn(group: FieldGroup, selected: Selection): Selection {
  const all = new Map(selected);
  for (const name in group.columns) all.set(name, new Map<string, Selection>());
  return all;
}

export function planOf(selection: Selection): LogPlan {
  const columns = new Set<Column>();
  const payloads: PayloadName[] = [];

  function narrow(group: FieldGroup, selected: Selection): FieldGroup {
    const part: Part = { presence: group.presence, columns: {}, groups: {}, payloads: [] };
    if (group.presence) columns.add(group.presence);
    for (const [name, below] of selected) {
      const column = group.columns[name];
      const inner = group.groups?.[name];
      const payload = group.payloads?.find((it) => it === name);
      if (column) columns.add((part.columns[name] = column));
      if (inner) part.groups[name] = narrow(inner, inner.presence ? below : withEveryColumn(inner, below));
      if (payload) part.payloads.push(payload);
    }
    payloads.push(...part.payloads);
    return part;
  }

  const fields = narrow(LOG_FIELDS, selection);
  for (const name of selection.keys()) for (const column of SOURCE_COLUMNS[name] ?? []) columns.add(column);
  const bodyHash = columns.has('httpRequestBodyHash');
  if (payloads.length > 0 || bodyHash) columns.add('payloadBytes');
  return { selection, fields, columns: [...columns], payloads, bodyHash };
}

/** Checks once for the whole selection, because a single error is clearer than a null and an error in every row. */
export function demandPayloads(caller: Caller, { payloads }: LogPlan): void {
  if (payloads.length === 0) return;
  const what = `Reading the payload ${payloads.join(', ')}`;
  if (payloads.every((name) => name === 'changes')) demand(caller, what, 'payloads:read', 'log_changes:read');
  else demand(caller, what, 'payloads:read');
}
