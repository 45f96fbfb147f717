import { accountIdOf } from '../directory/account.js';
import { ApiError } from '../graphql/errors.js';

/** The server will not vouch for something: its key is not the log's, or the database contradicts what it signed. */
export class Refusal extends ApiError {
  constructor(message: string) {
    super('UNAVAILABLE', message);
  }
}

export function damaged(accountId: number, cause: string): Refusal {
  return new Refusal(`The log of account ${accountIdOf(accountId)} is damaged: ${cause}. Run: auditgraph verify`);
}

/** For `catch`: makes a refusal a value, where the work goes on without what was refused. */
export function keepRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}
