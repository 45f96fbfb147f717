// Turns a log into a line that a customer's admin can read.
import type { ComponentChildren } from 'preact';
import type { Log } from '../client/reading/log.js';
import { humanize } from '../web/text.js';
import type { Label } from './api.js';
import { type Options, useOptions } from './context.js';
import { formatValue } from './format.js';
import { Text } from './parts.js';

/** Reads an own property, because the name comes from a log and could be `constructor`. */
function own(object: unknown, name: string): unknown {
  return typeof object === 'object' && object && Object.hasOwn(object, name) ? Reflect.get(object, name) : undefined;
}

export function actionName(action: string, { labels }: Options): string {
  const label = own(labels, action) as Label | undefined;
  return (typeof label === 'string' ? label : label?.name) ?? humanize(action.replace(/(?<=\w)[.:-](?=\w)/g, ' '));
}

export function actorName({ recordedActor: actor, systemEvent }: Log, { texts }: Options): string {
  return actor?.name || actor?.handle || actor?.externalId || (systemEvent ? texts.system : texts.unknownActor);
}

export function outcomeName(outcome: Log['outcome'], { texts }: Options): string {
  return { SUCCESS: texts.succeeded, FAILURE: texts.failed, DENIED: texts.denied }[outcome];
}

function valueOf(placeholder: string, log: Log, options: Options): unknown {
  if (placeholder.startsWith('metadata.')) return own(log.metadata, placeholder.slice('metadata.'.length));
  return own({ actor: actorName(log, options), resource: log.resourceId, resourceType: log.resourceType }, placeholder);
}

/** Returns undefined if the log has no sentence, or lacks one of its values. */
function sentenceOf(log: Log, options: Options): ComponentChildren[] | undefined {
  const label = own(options.labels, log.action) as Label | undefined;
  // A sentence says that the action was done, which is untrue of an attempt.
  if (typeof label !== 'object' || !label?.line || log.outcome !== 'SUCCESS') return undefined;
  // Splitting at a pattern with a group leaves the placeholders at the odd positions.
  const parts = label.line.split(/\{([^{}]+)\}/).map((part, at) => {
    if (at % 2 === 0) return part;
    const value = valueOf(part, log, options);
    return value == null ? undefined : <Text class="value" value={formatValue(value)} />;
  });
  return parts.includes(undefined) ? undefined : parts;
}

export function Line({ log }: { log: Log }): ComponentChildren {
  const options = useOptions();
  return (
    sentenceOf(log, options) ?? (
      <>
        <Text class="value" value={actorName(log, options)} /> · <Text value={actionName(log.action, options)} />
        {log.resourceId && (
          <>
            {' · '}
            <Text class="value" value={log.resourceId} />
          </>
        )}
      </>
    )
  );
}
