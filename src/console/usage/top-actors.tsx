import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { GroupName, hasOtherAccounts } from '../breakdown/group-name.js';
import type { Group } from '../breakdown/grouping.js';
import { TopList, type TopListProps } from './parts.js';

/** Lists actors by name. Each is followed by its account, unless they are all in the viewer's own. */
export function TopActors<Row extends Group & { count: number }>(
  props: Omit<TopListProps<Row>, 'title' | 'nameOf'>,
): ReactNode {
  const withAccount = hasOtherAccounts(props.rows, useSession().viewer.account.id);
  return (
    <TopList
      {...props}
      title="Top actors"
      nameOf={(group) => <GroupName by="ACTOR_ID" group={group} withAccount={withAccount} />}
    />
  );
}
