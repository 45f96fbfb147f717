import type { Feature } from '../feature.js';
import { mcpRoutes } from './routes.js';

/** Read-only tools for AI assistants, over the Model Context Protocol. */
export const mcp: Feature = {
  routes: [mcpRoutes],
};
