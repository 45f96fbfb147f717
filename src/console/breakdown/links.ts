// The links into a breakdown, and from Usage into the logs.
import type { LogKind } from '../generated/operations.js';
import { type ParameterChanges, urlWith } from '../ui/location.js';
import type { View } from '../view/view.js';
import type { BreakdownKind, Grouping } from './grouping.js';

/** Removes the state of a breakdown from a URL. The Logs page has a `sort` too, with other values. */
const NO_BREAKDOWN: ParameterChanges = Object.fromEntries(
  ['breakdown', 'by', 'key', 'sort', 'direction', 'rows'].map((name) => [name, undefined]),
);

/** Returns the URL of a breakdown with the view's range and filters, or without a kind, the URL of the overview. */
export function breakdownHref(view: View, kind?: BreakdownKind, by?: Grouping['by']): string {
  return view.hrefWith({ ...NO_BREAKDOWN, breakdown: kind, by });
}

/** Returns a function that gives the URL of the view's logs of one kind, with further filters. */
export function logsHrefOf(view: View, kind: LogKind): (changes: ParameterChanges) => string {
  return (changes) => {
    const range = view.range && { range: view.range, from: undefined, to: undefined };
    return urlWith(`/?${view.parameters}`, { ...NO_BREAKDOWN, kind, ...range, ...changes });
  };
}
