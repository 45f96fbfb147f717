import { EventEmitter, once } from 'node:events';
import { text } from 'node:stream/consumers';
import { listen } from '../client/support.js';
import { eventually, NO_JOBS } from '../evidence/support.js';

/** Settings under which destinations and rules react quickly, and may reach the tests' own servers. */
export const QUICK = {
  ...NO_JOBS,
  AUDITGRAPH_OUTBOUND_ALLOW: '127.0.0.1/32',
  AUDITGRAPH_POLL_INTERVAL_MS: '100',
  AUDITGRAPH_FOLLOWER_LEASE_MS: '2500',
  AUDITGRAPH_LOG_LEVEL: 'silent',
};

const FIELDS = `id name url filter permissions state lagSeconds deliveredCount setAsideCount lastDeliveredAt lastError
  nextAttemptAt failingSince lastGapAt`;
export const CREATE = `mutation ($input: CreateDestinationInput!) { createDestination(input: $input) { signingSecret destination { ${FIELDS} } } }`;
export const UPDATE = `mutation ($input: UpdateDestinationInput!) { updateDestination(input: $input) { signingSecret destination { ${FIELDS} } } }`;

/** Creates a destination, by default a webhook for the logs that senders record. */
export async function destination(api, input) {
  const defaults = { name: 'Receiver', type: 'WEBHOOK', filter: { origins: ['SENDER'] } };
  const { signingSecret, destination: created } = (await api.query(CREATE, { input: { ...defaults, ...input } }))
    .createDestination;
  const { id } = created;
  const read = async () =>
    (await api.query(`query ($id: ID!) { node(id: $id) { ... on Destination { ${FIELDS} } } }`, { id })).node;
  return {
    ...created,
    signingSecret,
    read,
    /** Waits until its fields meet a condition, and returns them. */
    until: (isMet) => eventually(() => read().then((now) => isMet(now) && now)),
    update: async (changes, as = api) => (await as.query(UPDATE, { input: { id, ...changes } })).updateDestination,
    test: async () =>
      (await api.query('mutation ($id: ID!) { testDestination(id: $id) { ok error } }', { id })).testDestination,
  };
}

/**
 * An HTTP receiver. `answer(call)` returns a status, or `[status, headers, body]`, or 'hang'. By default it accepts a call.
 * It can be replaced at any time.
 */
export async function receiver(answer: (call) => unknown = () => 200) {
  const arrivals = new EventEmitter().setMaxListeners(0);
  const self = {
    url: '',
    answer,
    calls: [],
    accepted: [],
    /** The events of the accepted calls, if those were a webhook's. */
    events: () => self.accepted.flatMap((call) => call.events),
    actions: () => self.events().map(({ action }) => action),
    async until(isMet) {
      while (!isMet()) await once(arrivals, 'call');
    },
    got: (action) => self.until(() => self.actions().includes(action)),
  };
  self.url = await listen(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const events = body.startsWith('{"type"') ? JSON.parse(body).data : [];
    const call = { path: request.url, headers: request.headers, body, events, at: Date.now() };
    self.calls.push(call);
    const [status = 200, headers, content] = [await self.answer(call)].flat();
    if (status < 300) self.accepted.push(call);
    if (status !== 'hang') response.writeHead(status, headers).end(content);
    arrivals.emit('call');
  });
  return self;
}

export const named = (...actions) => actions.map((action) => ({ action }));
export const reportsOf = (api) => api.logs({ events: ['delivery'] });
