import type { GraphiQLProps } from 'graphiql';

const EXAMPLES = import.meta.glob<string>('../../schema/examples/*.graphql', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The examples, behind the operation that a link brings as `#query=…&variables=…`. That one is shown, never run. */
export function startingTabs(): Pick<GraphiQLProps, 'defaultTabs' | 'initialQuery' | 'initialVariables'> {
  const examples = Object.values(EXAMPLES).map((query) => ({ query }));
  const link = new URLSearchParams(location.hash.slice(1));
  const query = link.get('query');
  if (!query) return { defaultTabs: examples };
  const variables = link.get('variables') ?? '';
  // Else a reload would bring it back over the user's edits.
  history.replaceState(null, '', location.pathname);
  return { defaultTabs: [{ query, variables }, ...examples], initialQuery: query, initialVariables: variables };
}
