import type { GraphiQLProps } from 'graphiql';
import { EXAMPLES, offerNewExamples } from './examples.js';

/**
 * Returns the example tabs, preceded by any operation in the URL's `#query=…&variables=…`, which is shown but not run.
 */
export function startingTabs(): Pick<GraphiQLProps, 'defaultTabs' | 'initialQuery' | 'initialVariables'> {
  offerNewExamples();
  const examples = EXAMPLES.map(({ query, variables }) => ({ query, variables }));
  const link = new URLSearchParams(location.hash.slice(1));
  const query = link.get('query');
  if (!query) return { defaultTabs: examples };
  const variables = link.get('variables') ?? '';
  // The fragment is removed, because a reload would otherwise overwrite the user's edits with it.
  history.replaceState(null, '', location.pathname);
  return { defaultTabs: [{ query, variables }, ...examples], initialQuery: query, initialVariables: variables };
}
