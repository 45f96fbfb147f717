const FILES = import.meta.glob<string>('../../schema/examples/*.graphql', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const today = new Date();
const startOfLastMonth = new Date(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - 1)).toISOString().slice(0, 10);

/** An example that has a `$from` variable starts with last month, so that it does not read every log ever stored. */
export const EXAMPLES = Object.values(FILES).map((query) => ({
  title: /^(?:query|mutation|subscription) (\w+)/m.exec(query)?.[1] ?? '',
  query,
  variables: query.includes('$from') ? JSON.stringify({ from: startOfLastMonth }, null, 2) : null,
}));

const SAVED_TABS = 'graphiql:tabState';
const OFFERED = 'auditgraph.examples';

/**
 * GraphiQL ignores its default tabs once it has saved some. This adds to the saved tabs each example that the browser
 * has not been offered yet, so an example that the user then closes stays closed.
 */
export function offerNewExamples(): void {
  try {
    const offered = localStorage.getItem(OFFERED)?.split(',') ?? [];
    const saved = JSON.parse(localStorage.getItem(SAVED_TABS) ?? 'null') as { tabs: { title: string }[] } | null;
    if (saved) {
      const known = [...offered, ...saved.tabs.map(({ title }) => title)];
      const added = EXAMPLES.filter(({ title }) => !known.includes(title)).map((example) => ({
        ...example,
        id: `example-${example.title}`,
        operationName: example.title,
        headers: null,
        response: null,
      }));
      localStorage.setItem(SAVED_TABS, JSON.stringify({ ...saved, tabs: [...saved.tabs, ...added] }));
    }
    localStorage.setItem(OFFERED, EXAMPLES.map(({ title }) => title).join());
  } catch {
    // If the storage is unavailable or its tabs cannot be read, GraphiQL shows the default tabs.
  }
}
