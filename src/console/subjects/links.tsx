import type { ReactNode } from 'react';
import type { LogKind, LogRowFragment } from '../generated/operations.js';
import { Link, urlWith, useUrl } from '../ui/location.js';

/** The link keeps the time range of the page at `url`, so that the actor's figures are those that were just shown. */
export function actorHref(id: string, { searchParams }: URL): string {
  const range = ['range', 'from', 'to'].map((name): [string, string | undefined] => [
    name,
    searchParams.get(name) ?? undefined,
  ]);
  return urlWith(`/actors/${encodeURIComponent(id)}`, Object.fromEntries(range));
}

/** Links to the page of a log's actor. Without an actor it shows only its children. */
export function ActorLink(props: {
  log: { actor: { id: string } | null; kind: LogKind };
  children: ReactNode;
}): ReactNode {
  const { log, children } = props;
  const url = useUrl();
  if (!log.actor) return children;
  // The page leaves out reads unless it is asked for them, and a key may have done nothing else.
  const href = urlWith(actorHref(log.actor.id, url), { kind: log.kind === 'LOG_ACCESS' ? log.kind : undefined });
  return (
    <Link className="subject-link" href={href}>
      {children}
    </Link>
  );
}

/** Links to the page of a log's resource. A type without an ID names no one resource, so it gets no link. */
export function ResourceLink(props: {
  log: Pick<LogRowFragment, 'resourceType' | 'resourceId' | 'account'>;
  children: ReactNode;
}): ReactNode {
  const { resourceType, resourceId, account } = props.log;
  if (!resourceId) return props.children;
  const href = urlWith('/resource', { type: resourceType ?? undefined, id: resourceId, account: account.id });
  return (
    <Link className="subject-link" href={href}>
      {props.children}
    </Link>
  );
}
