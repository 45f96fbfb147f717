// Every connection that a destination makes goes through this file.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { withDeadline } from '../../values/deadline.js';
import { DeliveryFailure } from '../failure.js';
import { type Guard, usesTls } from './guard.js';

export interface TlsCredentials {
  caCertificate?: string;
  clientCertificate?: string;
  clientKey?: string;
}

export interface HttpRequest {
  method?: 'POST' | 'PUT';
  url: URL;
  headers: Record<string, string>;
  body: string | Buffer;
  credentials: TlsCredentials;
}

export interface HttpAnswer {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** At most the first 64 KiB. */
  body: string;
}

const MAX_ANSWER_BYTES = 64 * 1024;
const HANG_UP_MS = 100;
const HUNG_UP = 'The receiver closed the connection early. It may not accept this address or client certificate.';
// An idle connection is closed before the five seconds after which many servers would close it.
const AGENT_OPTIONS = { keepAlive: true, timeout: 4000 };

export const tlsOptionsOf = (given: TlsCredentials): tls.SecureContextOptions => ({
  ca: given.caCertificate,
  cert: given.clientCertificate,
  key: given.clientKey,
});

/** Only an error's code is kept, because its message can have an internal address, or text from a certificate. */
function failureOf(error: unknown): DeliveryFailure {
  if (error instanceof DeliveryFailure) return error;
  const { name, code, message } = error as NodeJS.ErrnoException;
  if (name === 'TimeoutError') return new DeliveryFailure(`The receiver gave ${message}.`);
  const known = typeof code === 'string' && /^[A-Z][A-Z\d_]+$/.test(code) ? ` (${code})` : '';
  return new DeliveryFailure(`The connection to the receiver failed${known}.`);
}

async function answerOf(response: http.IncomingMessage): Promise<HttpAnswer> {
  let body = Buffer.alloc(0);
  for await (const chunk of response) {
    body = Buffer.concat([body, chunk as Buffer]);
    if (body.length >= MAX_ANSWER_BYTES) break;
  }
  return {
    status: response.statusCode ?? 0,
    headers: response.headers,
    body: body.toString('utf8', 0, MAX_ANSWER_BYTES),
  };
}

export class Network {
  private readonly agents = { http: new http.Agent(AGENT_OPTIONS), https: new https.Agent(AGENT_OPTIONS) };

  constructor(
    readonly guard: Guard,
    private readonly timeoutMs: number,
  ) {}

  /** Makes one HTTP request. It follows no redirect. */
  request({ method = 'POST', url, headers, body, credentials }: HttpRequest, stop?: AbortSignal): Promise<HttpAnswer> {
    return this.attempt(stop, (signal) => {
      const [client, agent] = usesTls(url) ? [https, this.agents.https] : [http, this.agents.http];
      const options = {
        ...{ ...this.guard.connectOptions(url), ...tlsOptionsOf(credentials), agent, signal, method },
        ...{ port: url.port, path: url.pathname + url.search, headers: { 'user-agent': 'auditgraph', ...headers } },
      };
      return new Promise<HttpAnswer>((resolve, reject) => {
        client
          .request(options, (response) => resolve(answerOf(response)))
          .on('error', reject)
          // After an answer of 101, Node closes the request with neither a response nor an error.
          .on('close', () => reject(new Error('The request was closed.')))
          .end(body);
      });
    });
  }

  /**
   * Writes to a new connection, closes it, and waits for the receiver to close its side. Without acknowledgements, that
   * is the best sign that it has read everything.
   */
  write(url: URL, credentials: TlsCredentials, bytes: Buffer, stop?: AbortSignal): Promise<void> {
    return this.attempt(stop, async (signal) => {
      const options = { ...this.guard.connectOptions(url), port: Number(url.port) };
      const servername = net.isIP(options.host) ? undefined : options.host;
      const socket = usesTls(url)
        ? tls.connect({ ...options, ...tlsOptionsOf(credentials), servername })
        : net.connect(options);
      socket.on('error', () => {});
      try {
        const startedAt = performance.now();
        await once(socket, usesTls(url) ? 'secureConnect' : 'connect', { signal });
        const closed = once(socket.resume(), 'close', { signal });
        // A receiver that does not accept this client says so only by hanging up, which must not pass for a good end.
        await Promise.race([closed, sleep(HANG_UP_MS + performance.now() - startedAt)]);
        if (socket.readableEnded) throw new DeliveryFailure(HUNG_UP);
        socket.end(bytes);
        await closed;
        if (!socket.writableFinished) throw new DeliveryFailure(HUNG_UP);
      } finally {
        socket.destroy();
      }
    });
  }

  private attempt<Result>(
    stop: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    return withDeadline(this.timeoutMs, stop, work).catch((error: unknown) => {
      throw failureOf(error);
    });
  }
}
