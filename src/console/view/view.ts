import { useMemo, useState } from 'react';
import type { LogFilter } from '../generated/operations.js';
import { type ParameterChanges, navigate, urlWith, useUrl } from '../ui/location.js';
import { justBefore, useZone } from '../display/time.js';
import { OTHER_CONDITIONS, otherConditionsIn } from './conditions.js';
import { FACET_NAMES, facetFilter, type FacetName } from './facets.js';
import { readRange, type TimeRange } from './ranges.js';

export const NO_FILTERS: ParameterChanges = Object.fromEntries(
  ['q', ...FACET_NAMES, ...OTHER_CONDITIONS].map((name) => [name, undefined]),
);
const FILTER_PARAMETERS = ['kind', 'range', 'from', 'to', ...Object.keys(NO_FILTERS)];

/** The state of a page. All of it is in the URL, so that a link to it can be shared. */
export interface View extends TimeRange {
  parameters: URLSearchParams;
  /** When the filter last changed or was refreshed. A relative range counts back from here. */
  now: number;
  /** Whether a search or a facet filter is active. */
  isFiltered: boolean;
  filter: (without?: FacetName) => LogFilter;
  /** Returns the URL of this view with `changes` applied, reset to the first page. */
  hrefWith: (changes: ParameterChanges) => string;
  change: (changes: ParameterChanges) => void;
  zoom: (start: number, end: number) => void;
  refresh: () => void;
}

export function useView(defaultRange: string): View {
  const url = useUrl();
  const { searchParams: parameters } = url;
  const [refreshes, setRefreshes] = useState(0);
  const identity = JSON.stringify([refreshes, FILTER_PARAMETERS.map((name) => parameters.getAll(name))]);
  const { now } = useMemo(() => ({ identity, now: Date.now() }), [identity]);

  const get = (name: string): string | undefined => parameters.get(name) || undefined;
  const { range, from, to, rangeProblem } = readRange(parameters, defaultRange, now, useZone());

  function filter(without?: FacetName): LogFilter {
    const facets = FACET_NAMES.filter((name) => name !== without).map((name) =>
      facetFilter(name, parameters.getAll(name)),
    );
    return facets.reduce((all, one) => ({ ...all, ...one }), {
      from,
      to,
      search: get('q'),
      ...otherConditionsIn(parameters),
    });
  }
  const hrefWith = (changes: ParameterChanges): string =>
    urlWith(url, { after: undefined, before: undefined, ...changes });
  const change = (changes: ParameterChanges): void => navigate(hrefWith(changes));

  return {
    parameters,
    range,
    from,
    to,
    rangeProblem,
    now,
    isFiltered: Object.keys(NO_FILTERS).some((name) => parameters.has(name)),
    filter,
    hrefWith,
    change,
    zoom: (start, end) => change({ range: undefined, from: new Date(start).toISOString(), to: justBefore(end) }),
    refresh: () => setRefreshes((count) => count + 1),
  };
}
