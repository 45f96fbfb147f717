import type { ComponentChildren } from 'preact';
import { AuditgraphError, causeOf } from '../client/errors.js';
import { isTransient } from '../client/reading/connection.js';
import { ICON_PATHS, type IconName } from '../web/icons.js';
import { escapeInvisible } from '../web/text.js';
import { useOptions } from './context.js';
import type { Texts } from './texts.js';

export function Icon({ name }: { name: IconName }): ComponentChildren {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICON_PATHS[name]} />
    </svg>
  );
}

/** Shows a log's text so that it can neither hide characters nor reorder the text around it. */
export function Text({ value, class: className }: { value: string; class?: string }): ComponentChildren {
  return <bdi class={className}>{escapeInvisible(value)}</bdi>;
}

export function Skeleton(): ComponentChildren {
  return (
    <div class="skeleton" role="status">
      <span class="hidden">{useOptions().texts.loading}</span>
      {[0, 1, 2, 3].map((row) => (
        <i key={row} />
      ))}
    </div>
  );
}

const HEADLINES: Record<string, keyof Texts> = {
  UNAUTHENTICATED: 'errorExpired',
  FORBIDDEN: 'errorForbidden',
  SETUP: 'errorSetup',
  BAD_RESPONSE: 'errorSetup',
};

/** The headline is for the reader, and the cause below it is for whoever they ask for help. */
export function Problem({ error, retry }: { error: unknown; retry?: () => void }): ComponentChildren {
  const { texts } = useOptions();
  const known = error instanceof AuditgraphError ? HEADLINES[error.code] : undefined;
  return (
    <div class="problem" role="alert">
      <Icon name="alert" />
      <p>
        <strong>{texts[known ?? (isTransient(error) ? 'errorUnavailable' : 'errorOther')]}</strong>
        <small lang="en">
          <Text value={causeOf(error)} />
        </small>
      </p>
      {retry && (
        <button type="button" onClick={retry}>
          {texts.retry}
        </button>
      )}
    </div>
  );
}
