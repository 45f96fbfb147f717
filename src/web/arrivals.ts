/**
 * Merges logs that arrived live into a list that starts with the newest. If the list has more pages, an arrival that is
 * older than its last row belongs on one of those, and is left out.
 */
export function mergeArrivals<Row extends { occurredAt: string }>(
  rows: Row[],
  hasMore: boolean,
  arrivals: Row[],
): Row[] {
  if (arrivals.length === 0) return rows;
  const end = (hasMore && rows.at(-1)?.occurredAt) || '';
  const merged = [...arrivals.filter((it) => it.occurredAt >= end).reverse(), ...rows];
  return merged.sort((a, b) => Number(a.occurredAt < b.occurredAt) - Number(a.occurredAt > b.occurredAt));
}
