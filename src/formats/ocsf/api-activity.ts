import type { JsonObject } from '../../values/json.js';
import { apiActivityOf } from './actions.js';
import type { ClassPart } from './event-class.js';
import { type Attributes, type Fields, present, smallCount } from './fields.js';
import {
  destinationOf,
  httpRequestOf,
  httpResponseOf,
  isServiceLog,
  PRODUCT_NAME,
  serviceNameOf,
  sourceOf,
  traceOf,
  UNKNOWN_NAME,
  userOf,
} from './objects.js';

function actorOf(log: Fields): JsonObject {
  const user = userOf(log);
  if (user) return { user };
  // An application stands in for a missing actor, because a made-up user would appear in a SIEM's lists of users.
  return { app_name: isServiceLog(log) && log.value('systemEvent') === true ? PRODUCT_NAME : UNKNOWN_NAME };
}

function apiOf(log: Fields): JsonObject | undefined {
  const [service, token] = [serviceNameOf(log), log.takeText('tokenId')];
  return present({
    operation: log.text('action') ?? UNKNOWN_NAME,
    service: service && { name: service },
    token: token && { uid: token },
    version: log.group('http').takeText('apiVersion'),
  });
}

function resourcesOf(log: Fields): JsonObject[] | undefined {
  const uid = log.takeText('resourceId');
  if (uid === undefined) return undefined;
  const type = log.takeText('resourceType');
  return [type === undefined ? { uid } : { uid, type }];
}

/** The attributes of the profile ai_operation. */
function aiAttributesOf(ai: Fields): Attributes {
  const [model, provider = UNKNOWN_NAME] = [ai.takeText('model'), ai.takeText('provider')];
  const [input, output] = [ai.takeCount('inputTokens'), ai.takeCount('outputTokens')];
  return {
    ai_model: { name: model ?? UNKNOWN_NAME, ai_provider: provider },
    message_context: present({
      service: { name: provider },
      prompt_tokens: input,
      completion_tokens: output,
      total_tokens: input === undefined || output === undefined ? undefined : smallCount(input + output),
    }),
  };
}

export function apiActivity(log: Fields): ClassPart {
  const action = log.text('action');
  const attributes: Attributes = {
    actor: actorOf(log),
    api: apiOf(log),
    resources: resourcesOf(log),
    src_endpoint: sourceOf(log) ?? { name: UNKNOWN_NAME },
    dst_endpoint: destinationOf(log),
    http_request: httpRequestOf(log),
    http_response: httpResponseOf(log),
    trace: traceOf(log),
  };
  const profiles = attributes.trace ? ['trace'] : [];
  if (log.text('kind') === 'AI' || log.value('ai') != null) {
    Object.assign(attributes, aiAttributesOf(log.group('ai')));
    profiles.push('ai_operation');
  }
  return {
    category: [6, 'Application Activity'],
    class: [6003, 'API Activity'],
    activity: apiActivityOf(action ?? ''),
    activityName: action,
    profiles,
    attributes,
  };
}
