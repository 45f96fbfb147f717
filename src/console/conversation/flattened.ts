const MAX_DEPTH = 8;

class Branch extends Map<string, unknown> {}

function toValue(node: unknown): unknown {
  if (!(node instanceof Branch)) return node;
  const entries = [...node].map(([name, value]): [string, unknown] => [name, toValue(value)]);
  if (!entries.every(([name]) => /^\d+$/.test(name))) return Object.fromEntries(entries);
  return entries.sort(([a], [b]) => Number(a) - Number(b)).map(([, value]) => value);
}

/**
 * Nests the names that OpenTelemetry attributes flatten, such as `tool_calls.0.name`. An object whose names cannot all
 * be nested is returned as it is, so that no value is lost.
 */
export function unflatten(flat: Record<string, unknown>): unknown {
  if (!Object.keys(flat).some((name) => name.includes('.'))) return flat;
  const root = new Branch();
  for (const [name, value] of Object.entries(flat)) {
    const path = name.split('.', MAX_DEPTH + 1);
    if (path.length > MAX_DEPTH) return flat;
    const leaf = path.pop() ?? '';
    let branch = root;
    for (const step of path) {
      const next = branch.get(step) ?? new Branch();
      if (!(next instanceof Branch)) return flat;
      branch.set(step, next);
      branch = next;
    }
    if (branch.has(leaf)) return flat;
    branch.set(leaf, value);
  }
  return toValue(root);
}
