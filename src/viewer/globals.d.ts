// Makes the element known to TypeScript, in the DOM and in React's JSX.
import type { AuditgraphViewer, ViewerProperties } from './api.js';

export type * from './api.js';

declare global {
  interface HTMLElementTagNameMap {
    'auditgraph-viewer': AuditgraphViewer;
  }
}

interface JsxAttributes extends ViewerProperties {
  'token-url'?: string;
  'verifier-key'?: string;
  id?: string;
  lang?: string;
  className?: string;
  style?: object;
  key?: string | number | null;
  ref?: { current: AuditgraphViewer | null } | ((viewer: AuditgraphViewer | null) => void);
}

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'auditgraph-viewer': JsxAttributes;
    }
  }
}
