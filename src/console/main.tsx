import './styles/base.css';
import './styles/controls.css';
import './styles/forms.css';
import './styles/shell.css';
import './styles/tables.css';
import './styles/charts.css';
import './styles/usage.css';
import './styles/detail.css';
import './styles/conversation.css';
import './styles/subjects.css';
import './styles/monitoring.css';
import './styles/sso.css';
import './styles/narrow.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app.js';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
