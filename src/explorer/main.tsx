import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import './explorer.css';
import { GraphiQL } from 'graphiql';
import { createRoot } from 'react-dom/client';
import { KeyField } from './key.js';
import { startingTabs } from './tabs.js';
import { transport } from './transport.js';

createRoot(document.getElementById('root') as HTMLElement).render(
  <GraphiQL
    {...startingTabs()}
    transport={transport}
    shouldPersistHeaders={false}
    brand={
      <>
        <a className="home" href="/" title="Open the console">
          auditgraph
        </a>
        <KeyField />
      </>
    }
  />,
);
