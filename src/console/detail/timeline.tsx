import type { ReactNode } from 'react';
import type { StepFragment } from '../generated/operations.js';
import { KindTag } from '../listing/columns.js';
import { Link, urlWith, useUrl } from '../ui/location.js';
import { Text } from '../ui/text.js';
import { formatDuration, humanize } from '../display/format.js';
import type { DetailedLog } from './detailed-log.js';

/** Shows the log among the others of its request or trace, each as a bar from its start to its end. */
export function Timeline({ log }: { log: DetailedLog }): ReactNode {
  const url = useUrl();
  const { nodes, pageInfo } = log.related;
  if (nodes.length === 0) return null;
  const startOf = (step: StepFragment): number => Date.parse(step.occurredAt);
  const steps = [...nodes, log].sort((a, b) => startOf(a) - startOf(b));
  const start = Math.min(...steps.map(startOf));
  const length = Math.max(1, ...steps.map((step) => startOf(step) + (step.durationMs ?? 0) - start));
  const percentOf = (ms: number): string => `${(100 * ms) / length}%`;
  return (
    <section>
      <h3>Same request</h3>
      <ol className="timeline" aria-label="Timeline">
        {steps.map((step) => (
          <li key={step.id}>
            <Link href={urlWith(url, { log: step.id })} aria-current={step === log || undefined}>
              <KindTag kind={step.kind} />
              <Text className="mono" value={step.action} />
              <span
                className="track"
                title={`${humanize(step.outcome)}, from +${formatDuration(startOf(step) - start)}`}
              >
                <i
                  className={step.outcome.toLowerCase()}
                  style={{ left: percentOf(startOf(step) - start), width: percentOf(step.durationMs ?? 0) }}
                />
              </span>
              <small>{step.durationMs === null ? '' : formatDuration(step.durationMs)}</small>
            </Link>
          </li>
        ))}
      </ol>
      {pageInfo.hasNextPage && (
        <p className="hint">These are the first {nodes.length}. Filter by the request or trace ID to see them all.</p>
      )}
    </section>
  );
}
