import proxyAddress from '@fastify/proxy-addr';
import type { FastifyInstance } from 'fastify';
import {
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  type GraphQLError,
  OperationTypeNode,
  parse,
} from 'graphql';
import { CloseCode, handleProtocols, makeServer, type Server } from 'graphql-ws';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { formatCount, LIMITS } from '../config/limits.js';
import type { Origin } from '../directory/caller.js';
import { EXECUTOR, type GraphqlRequest } from '../execution/executor.js';
import { checkRequestText } from '../execution/query-limits.js';
import type { SubscriptionResults } from '../execution/results.js';
import type { Services } from '../execution/services.js';
import { ApiError, type ErrorCode, limitExceeded } from '../graphql/errors.js';
import { newRequestId } from '../recording/random.js';
import { quoteLongIntegers } from '../values/json.js';
import { pathOf, requestIdOf } from './http.js';
import { sendShared } from './shared-frames.js';
import { closeSocket, SocketMessages } from './socket-messages.js';
import { declineUpgrade } from './upgrade.js';

interface Peer {
  socket: WebSocket;
  origin: Origin;
  authorization?: unknown;
  /** The number of operations that have started but not yet produced their first result. */
  starting: number;
}

type Extensions = Pick<GraphqlRequest, 'onSubscribe' | 'signal'>;

const GOING_AWAY = 1001;
const MESSAGE_TOO_BIG = 1009;
const TRY_AGAIN_LATER = 1013;
const MAX_STARTING = 1000;
const BUFFER_BYTES = 32 * 1024;
const MAX_UNSENT_BYTES = 2 * LIMITS.responseBytes;
// A socket without a credential can only introspect, and has this long to do so.
const ANONYMOUS_MS = 10_000;

function closeWith(
  socket: WebSocket,
  { code, message }: { code: ErrorCode; message: string },
  closeCode = TRY_AGAIN_LATER,
): void {
  closeSocket(socket, code === 'UNAUTHENTICATED' ? CloseCode.Forbidden : closeCode, `${code}: ${message}`);
}

/** Call this only for a document that the executor has parsed, which is therefore within the limits. */
function isSubscription(source: string, operationName: string | null | undefined): boolean {
  return getOperationAST(parse(source), operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
}

function protocolServer({ get, gate, schema, settings }: Services): Server<Peer> {
  const executor = get(EXECUTOR);
  // graphql-ws requires execution arguments. The executor has already run by then, so these only carry its outcome.
  const placeholderArgs = { schema, document: parse('{ __typename }') };
  const socketCounts = new Map<string, number>();

  function countSocket(socket: WebSocket, credentialId: string): void {
    const open = socketCounts.get(credentialId) ?? 0;
    if (open >= settings.socketsPerCredential) {
      throw limitExceeded(
        `A credential can have ${formatCount(settings.socketsPerCredential)} sockets on one instance.`,
      );
    }
    if (socket.readyState === socket.CLOSED) return;
    socketCounts.set(credentialId, open + 1);
    socket.once('close', () => {
      const left = (socketCounts.get(credentialId) ?? 1) - 1;
      if (left > 0) socketCounts.set(credentialId, left);
      else socketCounts.delete(credentialId);
    });
  }

  return makeServer<Record<string, unknown>, Peer>({
    async onConnect({ connectionParams, extra: peer }) {
      peer.authorization = connectionParams?.authorization ?? connectionParams?.Authorization ?? peer.authorization;
      if (peer.authorization === undefined) {
        const refusal = { code: 'UNAUTHENTICATED', message: 'No credential was sent.' } as const;
        setTimeout(() => closeWith(peer.socket, refusal), ANONYMOUS_MS).unref();
        return true;
      }
      try {
        countSocket(peer.socket, (await gate.admit(peer.authorization, peer.origin)).caller.credentialId);
        return true;
      } catch (error) {
        closeWith(peer.socket, gate.toClientError(error, peer.origin));
        return false;
      }
    },
    async onSubscribe({ extra: peer, subscriptions }, id, payload): Promise<ExecutionArgs | readonly GraphQLError[]> {
      if (peer.starting >= MAX_STARTING)
        return [new ApiError('RATE_LIMITED', 'Too many operations are starting on this socket.')];
      const { query: source, operationName, variables, extensions } = payload;
      const origin = { ...peer.origin, requestId: newRequestId() };
      peer.starting++;
      const outcome = await executor.run(
        { source, operationName, variables, authorization: peer.authorization, origin, ...(extensions as Extensions) },
        true,
      );
      peer.starting--;
      if (Symbol.asyncIterator in outcome || outcome.data !== undefined)
        return { ...placeholderArgs, contextValue: outcome };
      // Clients reconnect and resume after a closed socket, but give up after an error, so a transient error closes a
      // subscription's socket. A mutation gets the error instead, because it may have been committed and a reconnecting
      // client would send it again.
      const errors = outcome.errors
        ?.map((error) => error.originalError ?? error)
        .filter((it) => it instanceof ApiError);
      const transientError = errors?.find(({ code }) => code === 'UNAVAILABLE' || code === 'RATE_LIMITED');
      if (transientError && id in subscriptions && isSubscription(source, operationName))
        closeWith(peer.socket, transientError);
      return outcome.errors ?? [];
    },
    execute: ({ contextValue }) => contextValue as ExecutionResult | SubscriptionResults,
  });
}

/**
 * Sends the messages of one turn of the event loop in one write. graphql-ws waits for the result before it takes the
 * next event, so waiting for a full buffer to drain is what bounds a slow consumer's memory.
 */
function senderFor(socket: WebSocket, connection: Duplex): (data: string) => Promise<void> | undefined {
  return (data) => {
    if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
    if (!connection.writableCorked) {
      connection.cork();
      process.nextTick(() => connection.uncork());
    }
    if (socket.bufferedAmount + data.length < BUFFER_BYTES) return void socket.send(data);
    // No closure here may use `data`: the one above would then keep every subscriber's copy until the next tick.
    return sendShared(socket, data);
  };
}

function serve(services: Services, server: Server<Peer>, peer: Peer, connection: Duplex): void {
  const { gate, capacity, subscriptionMemory, settings } = services;
  const { socket, origin } = peer;
  let gotPong = true;
  const ping = setInterval(() => {
    if (gotPong) socket.ping();
    else socket.terminate();
    gotPong = false;
  }, settings.pingIntervalMs);

  async function receive(data: Buffer, messages: SocketMessages): Promise<void> {
    const reservation = capacity.reserve();
    let release: (() => void) | undefined;
    // Once a subscription starts, its message no longer counts as a request in progress, and must not block others.
    const onSubscribe: Extensions['onSubscribe'] = (accountId, operation) => {
      release = subscriptionMemory.hold(accountId, data.length, operation);
      reservation.release();
    };
    try {
      reservation.addRequestBytes(data.length);
      const text = data.toString();
      checkRequestText(text);
      await messages.receive(quoteLongIntegers(text), { onSubscribe });
    } catch (error) {
      const clientError = gate.toClientError(error, origin);
      // After close code 1013 (try again later), a client would resend an oversized message forever.
      closeWith(socket, clientError, clientError.code === 'LIMIT_EXCEEDED' ? MESSAGE_TOO_BIG : TRY_AGAIN_LATER);
    } finally {
      reservation.release();
      release?.();
    }
  }

  const closed = server.opened(
    {
      protocol: socket.protocol,
      send: senderFor(socket, connection),
      close: (code, reason) => closeSocket(socket, code, reason),
      onMessage(handle) {
        // graphql-ws calls parseMessage, which also accepts a parsed message. That avoids parsing up to 16 MiB twice.
        const messages = new SocketMessages(socket, handle as (message: unknown) => Promise<void>);
        socket.on('message', (data: Buffer) => void receive(data, messages));
      },
    },
    peer,
  );
  socket.on('pong', () => (gotPong = true));
  // ws has already closed the socket with the appropriate code, such as 1009 for a message over the limit.
  socket.on('error', () => {});
  socket.once('close', (code, reason) => {
    clearInterval(ping);
    void closed(code, String(reason));
  });
}

/** GraphQL over WebSocket at /graphql. At shutdown, each socket is closed with a code that makes clients reconnect. */
export function socketRoutes(app: FastifyInstance, services: Services): void {
  const server = protocolServer(services);
  const sockets = new WebSocketServer({ noServer: true, handleProtocols, maxPayload: LIMITS.requestBytes });
  const trusted = proxyAddress.compile(services.settings.trustedProxies);

  app.server.on('upgrade', (request: IncomingMessage, connection, head) => {
    const { headers, method } = request;
    if (headers.upgrade?.toLowerCase() !== 'websocket') return declineUpgrade(app.server, request, connection, head);
    const path = pathOf(request.url);
    if (path !== '/graphql') {
      connection.on('error', () => {}).end('HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n');
      return;
    }
    const ipAddress = proxyAddress(request, trusted);
    const [userAgent, serverUrl] = [headers['user-agent'], `http://${headers.host}`];
    const origin = { requestId: requestIdOf(request), ipAddress, userAgent, method, path, serverUrl };
    sockets.handleUpgrade(request, connection, head, (socket) =>
      serve(services, server, { socket, origin, authorization: headers.authorization, starting: 0 }, connection),
    );
  });

  services.stopping.addEventListener('abort', () => {
    sockets.close();
    for (const socket of sockets.clients) {
      socket.close(GOING_AWAY, 'The server is stopping.');
      setTimeout(() => socket.terminate(), 1000).unref();
    }
  });
}
