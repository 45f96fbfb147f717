import { type ReactNode, useState } from 'react';
import { Icon } from '../ui/icon.js';

export interface Pages {
  /** The cursor of the present page, or undefined for the first. */
  after: string | undefined;
  back: () => void;
  forward: (cursor: string) => void;
}

/** Remembers the cursors of the pages that were passed, so that a list needs to page only forwards. */
export function usePages(): Pages {
  const [cursors, setCursors] = useState<string[]>([]);
  return {
    after: cursors.at(-1),
    back: () => setCursors(cursors.slice(0, -1)),
    forward: (cursor) => setCursors([...cursors, cursor]),
  };
}

interface Props {
  label: string;
  pages: Pages;
  pageInfo: { hasNextPage: boolean; endCursor: string | null } | undefined;
  loading: boolean;
}

export function PageButtons({ label, pages, pageInfo, loading }: Props): ReactNode {
  const next = pageInfo?.hasNextPage ? pageInfo.endCursor : null;
  if (!pages.after && !next) return null;
  return (
    <nav className="pager" aria-label={label}>
      <button disabled={!pages.after || loading} onClick={pages.back}>
        <Icon name="left" /> Newer
      </button>
      <button disabled={!next || loading} onClick={() => next && pages.forward(next)}>
        Older <Icon name="right" />
      </button>
    </nav>
  );
}
