import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import type { BreakdownKind } from '../breakdown/grouping.js';
import { breakdownHref } from '../breakdown/links.js';
import { BreakdownSection } from '../breakdown/section.js';
import { AiUsageDocument, RequestUsageDocument } from '../generated/operations.js';
import { Icon } from '../ui/icon.js';
import { Tabs } from '../ui/location.js';
import { FacetBar } from '../view/facet-bar.js';
import { RangeMenu } from '../view/range-menu.js';
import { useView, type View } from '../view/view.js';
import { AiCalls } from './ai.js';
import { Requests } from './requests.js';
import { UsageSection } from './section.js';

const TAB_LABELS: Record<BreakdownKind, string> = { REQUEST: 'Request breakdown', AI: 'AI breakdown' };

function Overview({ view, kinds }: { view: View; kinds: BreakdownKind[] }): ReactNode {
  return (
    <>
      {kinds.includes('REQUEST') && (
        <UsageSection
          title="HTTP requests"
          kind="REQUEST"
          view={view}
          document={RequestUsageDocument}
          variablesOf={(common) => common}
        >
          {(usage) => <Requests {...usage} />}
        </UsageSection>
      )}
      {kinds.includes('AI') && (
        <UsageSection
          title="AI calls"
          kind="AI"
          view={view}
          document={AiUsageDocument}
          variablesOf={(common) => ({ ...common, flagged: { ...common.filter, dlpFlagged: true } })}
        >
          {(usage) => <AiCalls {...usage} />}
        </UsageSection>
      )}
    </>
  );
}

export function UsagePage(): ReactNode {
  const kinds = useSession().readableKinds('REQUEST', 'AI') as BreakdownKind[];
  const view = useView('30d');
  const breakdown = kinds.find((kind) => kind === view.parameters.get('breakdown'));
  return (
    <div className="stack">
      <header className="heading">
        <h1>Usage</h1>
        <Tabs
          label="Views"
          tabs={[undefined, ...kinds].map((kind) => ({
            label: kind ? TAB_LABELS[kind] : 'Overview',
            href: breakdownHref(view, kind),
            current: kind === breakdown,
          }))}
        />
      </header>
      <div className="toolbar usage-controls">
        <FacetBar view={view} kinds={breakdown ? [breakdown] : kinds} offered={['actor', 'route', 'model']} />
        <RangeMenu view={view} />
        <button onClick={view.refresh}>
          <Icon name="refresh" /> Refresh
        </button>
      </div>
      {breakdown ? (
        <BreakdownSection key={breakdown} view={view} kind={breakdown} />
      ) : (
        <Overview view={view} kinds={kinds} />
      )}
    </div>
  );
}
