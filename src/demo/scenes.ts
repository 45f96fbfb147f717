import type { LogInput } from '../recording/input.js';
import {
  ADMIN_EDITS,
  ADMINS,
  CHATS,
  CONTRACTOR,
  EDITS,
  FINDINGS,
  MODELS,
  PAGES,
  PEOPLE,
  PROGRAMS,
  STRANGER,
  type Visitor,
} from './cast.js';
import type { Dice } from './dice.js';

/** One log of a scene, and how long after the scene's start it happened. */
export type Step = Omit<LogInput, 'occurredAt'> & { afterMs: number };
/** The logs of one request to a made-up help desk. `outage` makes it slow and likely to fail. */
export type Scene = (dice: Dice, outage: boolean) => Step[];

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

const browse: Scene = (dice, outage) => {
  const { route, ms, bytes } = dice.pick(PAGES);
  const failed = dice.chance(outage ? 0.6 : 0.004);
  const statusCode = failed ? 503 : dice.chance(0.02) ? 404 : 200;
  const step = request(dice.pick([...PROGRAMS.toReversed(), ...PEOPLE]), dice.around(outage ? ms * 9 : ms), {
    method: 'GET',
    route,
    path: route.replace('{id}', dice.id(route.slice(4, 7))),
    statusCode,
    responseBytes: statusCode === 200 ? dice.around(bytes) : 112,
    queryParams: route.endsWith('}') ? undefined : { limit: '50' },
  });
  return [failed ? { ...step, ...TIMEOUT } : step];
};

function editing(
  kind: 'AUDIT' | 'INTERNAL_AUDIT',
  visitors: Visitor[],
  edits: typeof EDITS | typeof ADMIN_EDITS,
): Scene {
  return (dice, outage) => {
    const visitor = dice.pick(visitors);
    const { action, id, field, values } = dice.pick<(typeof edits)[number]>(edits);
    const [resourceType, resourceId] = [action.split('.')[0], dice.id(id)];
    const refused = visitor === CONTRACTOR && dice.chance(0.6);
    const failure = !refused && dice.chance(outage ? 0.6 : 0.01) ? TIMEOUT : undefined;
    const ms = 12 + dice.around(outage ? 600 : 60);
    const http = {
      method: 'PATCH',
      route: `/v1/${resourceType}s/{id}`,
      path: `/v1/${resourceType}s/${resourceId}`,
      statusCode: refused ? 403 : failure ? 503 : 200,
      responseBytes: dice.around(900),
      requestBody: { [field]: values[1] },
    };
    const reason = `The role ${visitor.actor?.role} ${refused ? 'lacks' : 'has'} ${resourceType}:write`;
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
      authorization: { decision: refused ? 'FORBID' : 'PERMIT', reason, durationMs: dice.around(12) / 10 },
      changes: refused || failure ? undefined : [{ field, oldValue: values[0], newValue: values[1] }],
      metadata: { region: dice.pick(['eu-west', 'us-east']) },
    };
    return [{ ...request(visitor, ms, http), ...failure }, change];
  };
}

const chat: Scene = (dice, outage) => {
  const visitor = dice.pick([...PROGRAMS.slice(0, 1), ...PEOPLE, CONTRACTOR]);
  const { model, msPerToken } = dice.pick(MODELS);
  const { ask, answer, tools } = dice.pick(CHATS);
  const finding = dice.chance(0.09) ? dice.pick(FINDINGS) : undefined;
  const blocked = finding?.action === 'BLOCKED';
  const [inputTokens, outputTokens, wait] = [dice.around(5200), dice.around(260), dice.around(outage ? 1900 : 280)];
  const ms = blocked ? 9 : wait + outputTokens * msPerToken;
  const usage = {
    inputTokens,
    cachedInputTokens: dice.chance(0.5) ? Math.floor(inputTokens * 0.7) : 0,
    outputTokens,
    timeToFirstTokenMs: wait,
    toolsUsed: tools,
    response: { role: 'assistant', content: answer },
  };
  const ticket = { resourceType: 'ticket', resourceId: dice.id('tkt') };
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

function signingIn(visitors: Visitor[]): Scene {
  return (dice) => {
    const visitor = dice.pick(visitors);
    const wrong = visitor === STRANGER || dice.chance(0.05);
    const email = (visitor.actor ?? dice.pick(ADMINS).actor)?.handle;
    const requestBody = { email, password: 'made-up' };
    const refusal = {
      outcome: 'DENIED',
      outcomeCode: 'wrong_password',
      errorMessage: 'The password is wrong.',
    } as const;
    return [
      request(visitor, 90 + dice.around(40), {
        method: 'POST',
        path: '/v1/sessions',
        statusCode: wrong ? 401 : 201,
        requestBody,
      }),
      {
        ...visitor,
        ...(wrong && refusal),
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

export const guessPassword = signingIn([STRANGER]);
const edit = editing('AUDIT', [...PEOPLE, CONTRACTOR], EDITS);
const administer = editing('INTERNAL_AUDIT', ADMINS, ADMIN_EDITS);
const signIn = signingIn([...PEOPLE, ...ADMINS]);

export const everyday: Scene = (dice, outage) => {
  const roll = dice.next();
  const scene = roll < 0.5 ? browse : roll < 0.72 ? chat : roll < 0.93 ? edit : roll < 0.985 ? signIn : administer;
  return scene(dice, outage);
};
