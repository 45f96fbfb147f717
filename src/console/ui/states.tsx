import { Component, type ReactNode } from 'react';
import type { LoadState } from '../api/use-load.js';
import { escapeInvisible } from '../display/format.js';
import { Icon } from './icon.js';

export function Skeleton({ rows = 4 }: { rows?: number }): ReactNode {
  return (
    <div className="skeleton" role="status" aria-label="Loading">
      {Array.from({ length: rows }, (_, index) => (
        <i key={index} />
      ))}
    </div>
  );
}

export function ErrorMessage({
  error,
  retry,
  children,
}: {
  error: Error;
  retry?: () => void;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="problem" role="alert">
      <Icon name="alert" />
      <p>{escapeInvisible(error.message)}</p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
      {children}
    </div>
  );
}

/** A lasting remark about the state of something. Unlike ErrorMessage, it does not interrupt a screen reader. */
export function Notice({ tone, children }: { tone: 'good' | 'warn' | 'bad'; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`}>
      <Icon name={tone === 'good' ? 'check' : 'alert'} />
      <p>{children}</p>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** Shows a load's error, a placeholder, or its data. During a reload, the old data stays visible but dimmed. */
export function Await<Data>(props: {
  load: LoadState<Data>;
  rows?: number;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { data, error, loading, reload } = props.load;
  if (error) return <ErrorMessage error={error} retry={reload} />;
  if (data === undefined) return <Skeleton rows={props.rows} />;
  return <div aria-busy={loading}>{props.children(data)}</div>;
}

/** Stops a rendering error in one page from blanking the whole console. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? (
      <ErrorMessage error={error} retry={() => this.setState({ error: undefined })} />
    ) : (
      this.props.children
    );
  }
}
