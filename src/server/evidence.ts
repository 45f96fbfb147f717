import type { FastifyInstance } from 'fastify';
import type { ClassType } from 'type-graphql';
import type { Sql } from '../database/database.js';
import type { Services } from './services.js';

export const EVIDENCE_RESOLVERS: ClassType[] = [];

export interface Evidence {
  /** Added to the context of every resolver. */
  context: object;
  stop(): Promise<void>;
}

/** Adds the routes of proofs, exports and retention, and starts their jobs. */
export function startEvidence(_app: FastifyInstance, _services: Services): Promise<Evidence> {
  return Promise.resolve({ context: {}, stop: () => Promise.resolve() });
}

export function findLegalHoldNode(_sql: Sql, _accountId: number, _id: number): Promise<object | undefined> {
  return Promise.resolve(undefined);
}
