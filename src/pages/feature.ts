import type { Feature } from '../feature.js';
import { embedRoutes } from './embed-routes.js';
import { pageRoutes } from './routes.js';

/** Serves the built console, GraphiQL, the viewer and the client package. */
export const pages: Feature = {
  routes: [pageRoutes, embedRoutes],
};
