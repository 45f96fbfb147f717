import { isObject } from '../../values/json.js';
import { FIELDS } from './fields.js';
import { plainName } from './names.js';
import { millisecondsIn } from './numbers.js';

/** A name that stands for a field. */
export interface Alias {
  field: string;
  /** Where two names give one field, the lower rank wins, and the other is kept as it is. */
  rank: number;
  /** A name such as `cost` or `path` counts only where something else shows an AI call or a request. */
  needs?: 'ai' | 'http';
  /** For a name with several meanings: whether a value fits this one. */
  fits?: (value: unknown) => boolean;
  /** For a duration whose name has a unit: the milliseconds in it. */
  scale?: number;
}

const matches = (pattern: RegExp) => (value: unknown) => pattern.test(String(value).trim());
const isStatusCode = matches(/^[1-5]\d\d(\.0+)?$/);
const isMethod = matches(/^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT|TRACE)$/i);
const isNumeric = matches(/^[\d.]+$/);
const isMessage = (value: unknown): boolean => typeof value === 'string' && !/^(|-|null|none|false|0)$/i.test(value);

/** Names are written as `plainName` gives them. A nested one is its path run together: actor.id is actorid. */
const NAMES: [field: string, names: string, conditions?: Pick<Alias, 'needs' | 'fits'>][] = [
  // A bare number is usually a row number, which other files have too.
  ['eventId', 'logid auditid uuid id', { fits: (value) => !isNumeric(value) }],
  ['occurredAt', 'timestamp eventtime eventtimestamp starttimestamp requesttimestamp starttime startedat datetime'],
  ['occurredAt', 'timestamputc timeutc dateutc time ts date eventdate createdat created loggedat'],
  ['endedAt', 'endtimestamp endtime finishedat completedat'],
  ['action', 'actionname actiontype eventaction eventname activity operation operationname'],
  ['event', 'eventtype eventfamily eventcategory'],
  ['http.statusCode', 'statuscode httpstatus responsestatus responsecode status', { fits: isStatusCode }],
  ['outcome', 'outcomestatus eventoutcome status success', { fits: (value) => !isStatusCode(value) }],
  ['outcome', 'result', { fits: matches(/^(succe|fail|error$|denied$|ok$)/i) }],
  ['outcomeCode', 'errorcode resultcode'],
  ['errorMessage', 'error errormsg failurereason', { fits: isMessage }],
  ['actor.externalId', 'actorid userid dashboarduserid actor user username principal performedby'],
  ['actor.handle', 'actoremail useremail email accountemail'],
  ['actor.name', 'username displayname fullname userdisplayname'],
  ['actor.type', 'usertype'],
  ['actor.role', 'actorrolename userrole dashboarduserrole userrolename role'],
  ['resourceType', 'targettype objecttype entitytype'],
  ['resourceId', 'resource targetid objectid entityid target'],
  ['requestId', 'correlationid reqid xrequestid'],
  ['organizationId', 'orgid tenantid organisationid'],
  ['tokenId', 'apikeyid'],
  ['ipAddress', 'ip clientip sourceip sourceipaddress remoteaddr remoteip remoteaddress ipaddr actorip userip'],
  ['userAgent', 'httpuseragent ua'],
  ['metadata', 'details meta', { fits: isObject }],
  ['authorization.decision', 'decision authdecision', { fits: matches(/^(permit|forbid|allow|den[yi]|granted)/i) }],
  ['authorization.reason', 'decisionreason'],
  ['http.method', 'method requestmethod', { fits: isMethod }],
  ['http.path', 'requestpath requesturi'],
  ['http.path', 'path uri url requesturl httpurl endpoint', { needs: 'http' }],
  ['http.route', 'normalizedroute route', { needs: 'http' }],
  ['http.host', 'host requesthost', { needs: 'http' }],
  ['http.responseBytes', 'responsebytes responsesize bodybytessent bytessent bytes', { needs: 'http' }],
  ['http.apiVersion', 'apiversion', { needs: 'http' }],
  ['http.referrer', 'referrer referer httpreferer'],
  ['http.idempotencyKey', 'idempotencykey'],
  ['http.requestBodyHash', 'requestbodyhash'],
  ['http.queryParams', 'queryparams'],
  ['http.requestBody', 'requestbody'],
  ['http.responseBody', 'responsebody'],
  ['ai.inputTokens', 'inputtokens tokensinput prompttokens requesttokens tokensin usageinputtokens usageprompttokens'],
  ['ai.outputTokens', 'outputtokens tokensoutput completiontokens responsetokens tokensout'],
  ['ai.outputTokens', 'usageoutputtokens usagecompletiontokens'],
  ['ai.cachedInputTokens', 'cachedinputtokens cachedtokens usageprompttokensdetailscachedtokens'],
  ['ai.cacheWriteTokens', 'cachewritetokens'],
  ['ai.toolsUsed', 'toolsused'],
  ['ai.dlp.action', 'dlpresult dlpaction dlp'],
  ['ai.dlp.patterns', 'dlppatterns'],
  ['ai.model', 'model modelname modelid', { needs: 'ai' }],
  ['ai.provider', 'provider', { needs: 'ai' }],
  ['ai.operation', 'operation', { needs: 'ai' }],
  ['ai.cost', 'cost costusd totalcost estimatedcost', { needs: 'ai' }],
  ['ai.artifactId', 'artifactid', { needs: 'ai' }],
  ['ai.requestParameters', 'requestparameters', { needs: 'ai' }],
  ['ai.requestMessages', 'requestmessages messages prompt', { needs: 'ai' }],
  ['ai.response', 'response completion', { needs: 'ai' }],
];

/** These are known with any unit after them, or none: latency_us, "Duration (s)". */
const DURATIONS = {
  durationMs: 'duration actionduration latency responsetime elapsed',
  'authorization.durationMs': 'authduration',
  'ai.timeToFirstTokenMs': 'timetofirsttoken ttft',
};
const UNITS = ['ms', 'millis', 'milliseconds', 'us', 'micros', 'microseconds', 'ns', 's', 'sec', 'seconds', ''];

const aliases = new Map<string, Alias[]>();
const prefixes = new Set<string>();
let ranked = 0;

function add(name: string, alias: Omit<Alias, 'rank'>): void {
  aliases.set(name, [...(aliases.get(name) ?? []), { ...alias, rank: ranked++ }]);
  for (let end = 1; end < name.length; end++) prefixes.add(name.slice(0, end));
}

for (const field of FIELDS.keys()) {
  add(plainName(field), { field, scale: 1, fits: field === 'changes' ? Array.isArray : undefined });
}
for (const [field, names, conditions] of NAMES)
  for (const name of names.split(' ')) add(name, { field, ...conditions });
for (const [field, names] of Object.entries(DURATIONS)) {
  for (const name of names.split(' '))
    for (const unit of UNITS) add(name + unit, { field, scale: millisecondsIn(unit) });
}

/** What a plain name can stand for. */
export const aliasesOf = (name: string): readonly Alias[] => aliases.get(name) ?? [];

/** Whether an object under this name could hold a known one. */
export const leadsToAlias = (name: string): boolean => prefixes.has(name);
