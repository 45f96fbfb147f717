import pg from 'pg';

interface Starting {
  getStartupConf(): Record<string, string>;
}

/**
 * A client for PgBouncer, which refuses `options` at the start, but keeps these two for each client when they come
 * as parameters of their own. Times are read in no other style. pg has no setting for them.
 */
export class PooledClient extends pg.Client implements Starting {
  getStartupConf(): Record<string, string> {
    const usual = (pg.Client.prototype as unknown as Starting).getStartupConf.call(this);
    return { ...usual, TimeZone: 'UTC', DateStyle: 'ISO' };
  }
}
