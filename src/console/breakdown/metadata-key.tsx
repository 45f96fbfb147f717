import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load.js';
import { RecentMetadataDocument } from '../generated/operations.js';
import { Field, Form } from '../ui/form.js';
import { Link } from '../ui/location.js';
import { Text } from '../ui/text.js';
import type { View } from '../view/view.js';
import type { BreakdownKind } from './grouping.js';

const SUGGESTIONS = 8;

/** The top-level keys of some logs' metadata, most frequent first. */
function frequentKeys(logs: { metadata: unknown }[]): string[] {
  const keys = logs.flatMap(({ metadata }) => Object.keys(metadata ?? {})).filter(Boolean);
  const groups = [...Map.groupBy(keys, (key) => key)].sort(([, a], [, b]) => b.length - a.length);
  return groups.slice(0, SUGGESTIONS).map(([key]) => key);
}

/** Asks for the metadata key to group by, and suggests those of the newest logs in the view. */
export function MetadataKey({ view, kind, chosen }: { view: View; kind: BreakdownKind; chosen: string }): ReactNode {
  const { data } = useQuery(RecentMetadataDocument, { filter: { ...view.filter(), kinds: [kind] } });
  return (
    <>
      <Form submit="Group" onSubmit={(values) => view.change({ key: values.text('key') })}>
        <Field key={chosen} label="Key" name="key" defaultValue={chosen} required />
      </Form>
      <div className="metadata-keys" role="group" aria-label="Keys in the newest logs">
        {frequentKeys(data?.logs.nodes ?? []).map((key) => (
          <Link key={key} className="button" href={view.hrefWith({ key })} aria-current={key === chosen}>
            <Text value={key} />
          </Link>
        ))}
      </div>
    </>
  );
}
