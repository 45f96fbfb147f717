import { createTransport, type Transport } from '@graphiql/toolkit';
import { createClient } from 'graphql-ws';
import { authorization } from './key.js';

const url = `${location.origin}/graphql`;

/** Made anew for each operation, so that each uses the key of that moment. An Authorization header of the tab wins. */
function transportFor(tabHeaders: Record<string, string> = {}): Transport {
  const hasOwn = Object.keys(tabHeaders).some((name) => name.toLowerCase() === 'authorization');
  const headers = hasOwn ? tabHeaders : authorization();
  const subscriptionClient = createClient({
    url: url.replace('http', 'ws'),
    connectionParams: { authorization: new Headers(headers).get('authorization') ?? undefined },
    // Starting again would hide that events were missed, or repeat those after the cursor.
    retryAttempts: 0,
  });
  return createTransport({
    url,
    headers,
    subscriptionClient,
    supportedMethods: ['POST'],
    enableIncrementalDelivery: false,
  });
}

export const transport: Transport = {
  url,
  method: 'POST',
  supportedMethods: ['POST'],
  send: (request) => transportFor(request.headers).send(request),
};
