import { Authenticator } from '../access/authenticator.js';
import type { Settings } from '../config/settings.js';
import { BatchedSql } from '../database/batch.js';
import { Replica } from '../database/replica.js';
import { findPlatform } from '../directory/accounts.js';
import { Capacity } from '../execution/capacity.js';
import { Gate } from '../execution/gate.js';
import { buildSchema } from '../execution/schema.js';
import type { Service, Services, Storage } from '../execution/services.js';
import { SubscriptionMemory } from '../execution/subscription-memory.js';
import type { Feature } from '../feature.js';
import { FEATURES } from '../features.js';
import { Hub } from '../live/hub.js';
import { Streams } from '../live/streams.js';
import { FailedLogins } from '../recording/failed-logins.js';
import { countWithRollups } from '../rollups/read.js';
import { createLogger } from '../telemetry/logger.js';
import { Metrics } from '../telemetry/metrics.js';
import { schema } from './schema.js';

type SharedServices = Omit<Services, 'schema' | 'stopping' | 'get' | 'forgetCaches' | 'closeInFeatures'>;

const CREDENTIAL_POOL = { size: 2, statementMs: 5000, timeoutIsOutage: true };

/** Creates the services that every feature can count on. */
export async function createSharedServices(storage: Storage, settings: Settings): Promise<SharedServices> {
  const { reads, writes, live, recorder, openPool } = storage;
  const logger = createLogger(settings.logLevel);
  const warn = (message: string) => (err: unknown) => logger.warn({ err }, message);
  const replica = settings.replicaUrl && openPool('replica', { size: settings.poolSize }, settings.replicaUrl);
  const platform = await findPlatform(writes);
  // With a pool of its own and batched lookups, a flood of wrong keys costs one statement for each turn of the event
  // loop, on connections that recording does not need.
  const credentials = openPool('credentials', CREDENTIAL_POOL);
  const authenticator = new Authenticator(new BatchedSql(credentials));
  const failedLogins = new FailedLogins(recorder, platform.id, warn('Failed logins are not stored yet'));
  const hub = new Hub(live, {
    listenUrl: storage.directUrl,
    pollIntervalMs: settings.pollIntervalMs,
    onError: warn('Subscriptions are waiting for the database'),
  });
  return {
    ...storage,
    settings,
    logger,
    metrics: new Metrics(),
    analytics: replica ? new Replica(replica, reads, warn('The replica is not used for now')) : reads,
    countLogs: countWithRollups,
    credentials,
    authenticator,
    failedLogins,
    gate: new Gate(authenticator, failedLogins, recorder, logger, settings),
    capacity: new Capacity(),
    subscriptionMemory: new SubscriptionMemory(),
    streams: new Streams(hub, recorder, settings.subscriptionsPerCredential),
  };
}

/** Adds the schema, services, caches and metrics that the features declare. */
export async function withFeatures(
  shared: SharedServices,
  features: readonly Feature[],
  stopping: AbortSignal,
): Promise<Services> {
  const values = new Map<Service<unknown>, unknown>();
  const caches: { forget(): void }[] = [];
  const services: Services = {
    ...shared,
    schema: features === FEATURES ? schema : buildSchema(features),
    stopping,
    get<Value>(service: Service<Value>): Value {
      if (values.has(service)) return values.get(service) as Value;
      throw new Error(`The service "${service.name}" must be listed in a feature's services, before its first use.`);
    },
    async closeInFeatures(sql, accountId) {
      const logs = [];
      for (const { onAccountClosed } of features) logs.push(...((await onAccountClosed?.(sql, accountId)) ?? []));
      return logs;
    },
    forgetCaches: () => caches.forEach((cache) => cache.forget()),
  };
  for (const service of features.flatMap((feature) => feature.services ?? [])) {
    values.set(service, await service.create(services));
  }
  for (const feature of features) {
    caches.push(...(feature.caches?.(services) ?? []));
    feature.metrics?.(services);
  }
  return services;
}
