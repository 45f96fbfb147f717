import './styles/not-found.css';

// The page follows the theme that was chosen in the console.
document.documentElement.dataset.theme = localStorage.getItem('auditgraph.theme') ?? '';
