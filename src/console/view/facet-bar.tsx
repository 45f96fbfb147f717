import { type ReactNode, use } from 'react';
import { AccountsContext } from '../api/session.js';
import { Icon, IconButton } from '../ui/icon.js';
import { Link } from '../ui/location.js';
import { Menu } from '../ui/menu.js';
import { Text } from '../ui/text.js';
import { type FacetProps as Props, Options, useLabels } from './facet-options.js';
import { FACET_NAMES, type FacetName, FACETS } from './facets.js';
import { MoreFilters } from './more-filters.js';
import { NO_FILTERS } from './view.js';

function Chip(props: Props): ReactNode {
  const { name, view } = props;
  const { label } = FACETS[name];
  const chosen = view.parameters.getAll(name);
  const active = chosen.length > 0;
  const labelOf = useLabels(name, active);
  const content = (
    <>
      {!active && <Icon name="plus" />}
      {label} <Text value={chosen.map(labelOf).join(', ')} />
    </>
  );
  return (
    <div className={active ? 'chip active' : 'chip'}>
      <Menu label={content}>{() => <Options {...props} />}</Menu>
      {active && (
        <IconButton
          icon="close"
          label={`Remove the ${label} filter`}
          onClick={() => view.change({ [name]: undefined })}
        />
      )}
    </div>
  );
}

/** Shows the `offered` facets, and any others that the URL uses. */
export function FacetBar({ offered, view, kinds }: Omit<Props, 'name'> & { offered: FacetName[] }): ReactNode {
  const hasSeveralAccounts = use(AccountsContext).accounts.length > 1;
  const shown = FACET_NAMES.filter(
    (name) => offered.includes(name) || view.parameters.has(name) || (name === 'account' && hasSeveralAccounts),
  );
  return (
    <div className="chips" role="group" aria-label="Filters">
      {shown.map((name) => (
        <Chip key={name} name={name} view={view} kinds={kinds} />
      ))}
      <MoreFilters view={view} />
      {view.isFiltered && <Link href={view.hrefWith(NO_FILTERS)}>Clear filters</Link>}
    </div>
  );
}
