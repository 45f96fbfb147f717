import type { ReactNode } from 'react';
import { actorHref } from '../subjects/links.js';
import { Link, useUrl } from '../ui/location.js';
import { Text } from '../ui/text.js';
import { actorOf, type Group, type Grouping, nameOf } from './grouping.js';

/** Whether groups of actors need their account beside them, which they do not if all are in the viewer's own. */
export function hasOtherAccounts(groups: Group[], viewerAccountId: string): boolean {
  return groups.some((group) => actorOf(group).accountId !== viewerAccountId);
}

/** Names a group. An actor links to its page, and is followed by its account if `withAccount` is set. */
export function GroupName(props: { by: Grouping['by']; group: Group; withAccount: boolean }): ReactNode {
  const { by, group, withAccount } = props;
  const url = useUrl();
  const name = nameOf(by, group);
  const text = name ? <Text value={name} /> : <i className="muted">{name === null ? 'Not given' : 'Empty'}</i>;
  if (by !== 'ACTOR_ID') return text;
  const { id, account } = actorOf(group);
  return (
    <>
      {id ? <Link href={actorHref(id, url)}>{text}</Link> : text}
      {withAccount && (
        <>
          {' '}
          <Text className="group-account" value={account} />
        </>
      )}
    </>
  );
}
