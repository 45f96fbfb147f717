import type { ReactNode } from 'react';
import { formatCount, humanize } from '../display/format.js';
import { AccountErasuresDocument } from '../generated/operations.js';
import { List, Section, type SectionProps, Timestamp, useList } from '../settings/parts.js';
import { actorHref } from '../subjects/links.js';
import { Link, useUrl } from '../ui/location.js';
import { Badge, Text } from '../ui/text.js';
import { CancelButton } from './cancel-button.js';

export function Erasures({ account }: SectionProps): ReactNode {
  const url = useUrl();
  const erasures = useList(AccountErasuresDocument, account.id);
  return (
    <Section title="Erasures" description="Requests to remove a person from the logs. Make one on the actor’s page.">
      <List
        load={erasures}
        emptyText="This account has no erasures."
        columns={{
          Reference: ({ reference }) => <Text className="strong" value={reference} />,
          Actor: ({ actor }) =>
            actor ? (
              <Link href={actorHref(actor.id, url)}>
                <Text value={actor.name || actor.externalId} />
              </Link>
            ) : (
              <span className="muted">Not kept</span>
            ),
          State: ({ state }) => <Badge tone={state === 'DONE' ? 'good' : 'warn'}>{humanize(state)}</Badge>,
          Logs: ({ counts }) => formatCount(counts.logCount),
          Held: ({ counts }) => formatCount(counts.heldCount),
          Due: ({ dueAt }) => <Timestamp time={dueAt} />,
          Completed: ({ completedAt }) => <Timestamp time={completedAt} fallback="No" />,
        }}
        actions={(erasure) =>
          ['PENDING', 'HELD'].includes(erasure.state) && (
            <CancelButton erasure={erasure} onCancelled={erasures.reload} />
          )
        }
      />
    </Section>
  );
}
