import { requestAction } from '../combined.js';
import type { Cell } from './cells.js';

/** The fields found so far, by path. */
export type Values = Map<string, unknown>;

const AI_SIGNS = ['ai.inputTokens', 'ai.outputTokens', 'ai.model', 'ai.toolsUsed', 'ai.dlp.action'];
const AI_NAMES = /^(cost|costusd|provider|prompt|messages)$|tokens/;

const text = (values: Values, field: string): string => {
  const value = values.get(field);
  return typeof value === 'string' ? value : '';
};

/** Whether a record shows that it is an AI call, or an HTTP request. */
export function shows(topic: 'ai' | 'http', values: Values, cells: readonly Cell[]): boolean {
  const [kind, event] = [values.get('kind'), text(values, 'event')];
  if (topic === 'http') {
    return kind === 'REQUEST' || values.has('http.method') || values.has('http.statusCode') || event.endsWith('.http');
  }
  if (kind === 'AI' || AI_SIGNS.some((it) => values.has(it)) || /gateway\.(chat|embed|ingest)$/.test(event))
    return true;
  // A model alone might be a car's.
  return cells.some((it) => it.name === 'model' && it.value) && cells.some((it) => AI_NAMES.test(it.name));
}

/** Some systems call the person who signs in an account, and give its ID beside its address. */
function inferActor(values: Values, cells: readonly Cell[]): void {
  if (!values.has('actor.externalId') && cells.some((it) => it.name === 'accountemail')) {
    const account = cells.find((it) => it.name === 'accountid' && !it.used && typeof it.value === 'string');
    if (account) values.set('actor.externalId', Object.assign(account, { used: true }).value);
  }
  const id = text(values, 'actor.externalId') || text(values, 'actor.handle') || text(values, 'actor.name');
  if (id) values.set('actor.externalId', id);
}

/** A group cannot stand without its one required field. Its other values are then kept as they came. */
export function isOrphan(field: string, values: Values): boolean {
  if (field === 'actor.type' || field === 'actor.role' || field === 'actor.avatarUrl') {
    return !values.has('actor.externalId');
  }
  return field.startsWith('authorization.') && !values.has('authorization.decision');
}

function inferKind(values: Values, cells: readonly Cell[]): string | undefined {
  if (cells.some((it) => it.name === 'dashboarduserid')) return 'INTERNAL_AUDIT';
  // A record that nests `ai` or `http` itself is written as a LogInput, whose default kind is AUDIT.
  if (cells.some(({ path }) => path.length > 1 && (path[0] === 'ai' || path[0] === 'http'))) return undefined;
  if (shows('ai', values, cells)) return 'AI';
  const isRequest = text(values, 'event').endsWith('.http') || (!values.has('action') && shows('http', values, cells));
  return isRequest ? 'REQUEST' : undefined;
}

/** Fills in what a record implies without saying it. */
export function infer(values: Values, cells: readonly Cell[]): void {
  inferActor(values, cells);
  const kind = values.get('kind') ?? inferKind(values, cells);
  if (kind) values.set('kind', kind);
  const action =
    text(values, 'action') ||
    text(values, 'event') ||
    (kind === 'REQUEST' ? requestAction(text(values, 'http.method')) : text(values, 'ai.operation'));
  if (action) values.set('action', action);
}

/** Splits values that hold two fields: the resource chat:c1, the DLP result redacted:ssn, a whole URL as the path. */
export function parts(field: string, { name, value }: Cell): [field: string, value: unknown][] {
  if (typeof value !== 'string') return [[field, value]];
  const [pattern, ...fields] =
    field === 'resourceId' && name === 'resource'
      ? [/^(?!arn:|urn:)([a-z][\w-]*):(?!\/|\\)(.+)$/i, 'resourceType', field]
      : field === 'ai.dlp.action'
        ? [/^([^:]+):(.*)$/, field, 'ai.dlp.patterns']
        : field === 'http.path' && name !== 'httppath'
          ? [/^https?:\/\/([^/?#@]+)(\/.*)$/, 'http.host', field]
          : [];
  const match = pattern?.exec(value);
  return match ? fields.map((it, index) => [it, match[index + 1]]) : [[field, value]];
}
