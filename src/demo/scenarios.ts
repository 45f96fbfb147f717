import type { LogInput } from '../recording/input.js';
import {
  ADMIN_EDITS,
  ADMINS,
  CHATS,
  CONTRACTOR,
  EDITS,
  DLP_FINDINGS,
  MODELS,
  READ_ROUTES,
  PEOPLE,
  AUTOMATED_CLIENTS,
  ATTACKER,
  type Visitor,
} from './fixtures.js';
import type { SeededRandom } from './random.js';

/** One log of a scenario, with its offset from the scenario's start. */
type Step = Omit<LogInput, 'occurredAt'> & { afterMs: number };
/** Generates the logs of one request to a made-up help desk. `outage` makes the request slow and likely to fail. */
export type Scenario = (random: SeededRandom, outage: boolean) => Step[];

const TIMEOUT = { outcomeCode: 'upstream_timeout', errorMessage: 'The database did not answer in time.' };

function request(visitor: Visitor, durationMs: number, http: LogInput['http']): Step {
  return {
    ...visitor,
    afterMs: 0,
    kind: 'REQUEST',
    action: 'http.request',
    durationMs,
    http: { host: 'api.example.com', ...http },
  };
}

const browse: Scenario = (random, outage) => {
  const { route, ms, bytes } = random.pick(READ_ROUTES);
  const failed = random.chance(outage ? 0.6 : 0.004);
  const statusCode = failed ? 503 : random.chance(0.02) ? 404 : 200;
  const step = request(
    random.pick([...AUTOMATED_CLIENTS.toReversed(), ...PEOPLE]),
    random.around(outage ? ms * 9 : ms),
    {
      method: 'GET',
      route,
      path: route.replace('{id}', random.id(route.slice(4, 7))),
      statusCode,
      responseBytes: statusCode === 200 ? random.around(bytes) : 112,
      queryParams: route.endsWith('}') ? undefined : { limit: '50' },
    },
  );
  return [failed ? { ...step, ...TIMEOUT } : step];
};

function editScenario(
  kind: 'AUDIT' | 'INTERNAL_AUDIT',
  visitors: Visitor[],
  edits: typeof EDITS | typeof ADMIN_EDITS,
): Scenario {
  return (random, outage) => {
    const visitor = random.pick(visitors);
    const { action, id, field, values } = random.pick<(typeof edits)[number]>(edits);
    const [resourceType, resourceId] = [action.split('.')[0], random.recurringId(id)];
    const denied = visitor === CONTRACTOR && random.chance(0.6);
    const failure = !denied && random.chance(outage ? 0.6 : 0.01) ? TIMEOUT : undefined;
    const ms = 12 + random.around(outage ? 600 : 60);
    const http = {
      method: 'PATCH',
      route: `/v1/${resourceType}s/{id}`,
      path: `/v1/${resourceType}s/${resourceId}`,
      statusCode: denied ? 403 : failure ? 503 : 200,
      responseBytes: random.around(900),
      requestBody: { [field]: values[1] },
    };
    const reason = `The role ${visitor.actor?.role} ${denied ? 'lacks' : 'has'} ${resourceType}:write`;
    const change: Step = {
      ...visitor,
      ...failure,
      afterMs: 6,
      kind,
      event: resourceType,
      action,
      resourceType,
      resourceId,
      durationMs: ms - 10,
      authorization: { decision: denied ? 'FORBID' : 'PERMIT', reason, durationMs: random.around(12) / 10 },
      changes: denied || failure ? undefined : [{ field, oldValue: values[0], newValue: values[1] }],
      metadata: { region: random.pick(['eu-west', 'us-east']) },
    };
    return [{ ...request(visitor, ms, http), ...failure }, change];
  };
}

const chat: Scenario = (random, outage) => {
  const visitor = random.pick([...AUTOMATED_CLIENTS.slice(0, 1), ...PEOPLE, CONTRACTOR]);
  const { model, msPerToken } = random.pick(MODELS);
  const { ask, answer, tools } = random.pick(CHATS);
  const finding = random.chance(0.09) ? random.pick(DLP_FINDINGS) : undefined;
  const blocked = finding?.action === 'BLOCKED';
  const [inputTokens, outputTokens, wait] = [
    random.around(5200),
    random.around(260),
    random.around(outage ? 1900 : 280),
  ];
  const ms = blocked ? 9 : wait + outputTokens * msPerToken;
  const usage = {
    inputTokens,
    cachedInputTokens: random.chance(0.5) ? Math.floor(inputTokens * 0.7) : 0,
    outputTokens,
    timeToFirstTokenMs: wait,
    toolsUsed: tools,
    response: { role: 'assistant', content: answer },
  };
  const ticket = { resourceType: 'ticket', resourceId: random.recurringId('tkt') };
  const http = {
    method: 'POST',
    path: '/v1/assistant',
    statusCode: blocked ? 403 : 200,
    responseBytes: outputTokens * 5,
  };
  return [
    request(visitor, ms + 64, http),
    {
      ...visitor,
      ...ticket,
      afterMs: 8,
      event: 'ticket',
      action: 'ticket.read',
      durationMs: 31,
      authorization: { decision: 'PERMIT' },
    },
    {
      ...visitor,
      ...ticket,
      afterMs: 48,
      kind: 'AI',
      event: 'assistant',
      action: 'assistant.chat',
      durationMs: ms,
      projectId: 'help-desk',
      ai: {
        operation: 'chat',
        provider: 'example',
        model,
        requestParameters: { temperature: 0.2, max_tokens: 4096 },
        requestMessages: [{ role: 'user', content: finding ? `${ask} ${finding.text}` : ask }],
        dlp: finding ? { action: finding.action, patterns: [...finding.patterns] } : { action: 'CLEAN' },
        ...(blocked ? { inputTokens: 0, outputTokens: 0 } : usage),
      },
    },
  ];
};

function signInScenario(visitors: Visitor[]): Scenario {
  return (random) => {
    const visitor = random.pick(visitors);
    const wrongPassword = visitor === ATTACKER || random.chance(0.05);
    const email = (visitor.actor ?? random.pick(ADMINS).actor)?.handle;
    const requestBody = { email, password: 'made-up' };
    const denial = {
      outcome: 'DENIED',
      outcomeCode: 'wrong_password',
      errorMessage: 'The password is wrong.',
    } as const;
    return [
      request(visitor, 90 + random.around(40), {
        method: 'POST',
        path: '/v1/sessions',
        statusCode: wrongPassword ? 401 : 201,
        requestBody,
      }),
      {
        ...visitor,
        ...(wrongPassword && denial),
        afterMs: 4,
        durationMs: 82,
        event: 'session',
        action: 'user.login',
        resourceType: 'user',
        resourceId: email,
      },
    ];
  };
}

export const guessPassword = signInScenario([ATTACKER]);
const edit = editScenario('AUDIT', [...PEOPLE, CONTRACTOR], EDITS);
const administer = editScenario('INTERNAL_AUDIT', ADMINS, ADMIN_EDITS);
const signIn = signInScenario([...PEOPLE, ...ADMINS]);

export const normalTraffic: Scenario = (random, outage) => {
  const roll = random.next();
  const scenario = roll < 0.5 ? browse : roll < 0.72 ? chat : roll < 0.93 ? edit : roll < 0.985 ? signIn : administer;
  return scenario(random, outage);
};
