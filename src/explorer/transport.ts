import { createTransport, type Transport } from '@graphiql/toolkit';
import { type Client, createClient, type SubscribePayload } from 'graphql-ws';
import { authorization } from './key.js';

const url = `${location.origin}/graphql`;

const NORMAL_CLOSURE = 1000;

/** GraphiQL shows a failure as JSON, and an event has none to speak of. */
function readable(failure: unknown): unknown {
  if (failure instanceof CloseEvent)
    return { message: failure.reason || 'The connection closed.', extensions: { closeCode: failure.code } };
  return failure instanceof Event ? { message: 'The server cannot be reached.' } : failure;
}

/** A client that never starts again: that would hide that events were missed, or repeat those after the cursor. */
function clientFor(credential: string | undefined): Client {
  let closure: CloseEvent | undefined;
  const client = createClient({
    url: url.replace('http', 'ws'),
    connectionParams: { authorization: credential },
    retryAttempts: 0,
    on: {
      // After a normal closure, as from a proxy, it would reconnect even with no attempts.
      closed(event) {
        if (!(event instanceof CloseEvent) || event.code !== NORMAL_CLOSURE) return;
        closure = event;
        Promise.resolve(client.dispose()).catch(() => {});
      },
    },
  });
  const iterate: Client['iterate'] = <Data, Extensions>(payload: SubscribePayload) => {
    const results = client.iterate<Data, Extensions>(payload);
    const next = results.next.bind(results);
    results.next = async () => {
      const step = await next().catch((failure: unknown) => Promise.reject(readable(failure) as Error));
      if (step.done && closure) throw readable(closure);
      return step;
    };
    return results;
  };
  return { ...client, iterate };
}

/** Made anew for each operation, so that each uses the key of that moment. An Authorization header of the tab wins. */
function transportFor(tabHeaders: Record<string, string> = {}): Transport {
  const hasOwn = Object.keys(tabHeaders).some((name) => name.toLowerCase() === 'authorization');
  const headers = hasOwn ? tabHeaders : authorization();
  return createTransport({
    url,
    headers,
    subscriptionClient: clientFor(new Headers(headers).get('authorization') ?? undefined),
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
