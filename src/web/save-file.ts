export function saveFile(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A name such as auditgraph-2026-01-31T093000Z.csv. */
export function exportFileName(prefix: string, format: string): string {
  return `${prefix}-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}Z.${format}`;
}
