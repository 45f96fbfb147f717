import { findErasure } from '../../src/erasure/erasure.js';
import { runErasure } from '../../src/erasure/schedule.js';
import { CHECKPOINTS } from '../../src/evidence/open.js';
import { decodeId } from '../../src/graphql/node.js';
import { eventually } from '../evidence/support.js';

export const AT_ONCE = { AUDITGRAPH_ERASURE_DELAY_HOURS: '0' };
export const AFTER_A_DAY = { AUDITGRAPH_ERASURE_DELAY_HOURS: '24' };

/** Every value of this person holds the text `zzperson`, or is this address. */
export const PERSON = {
  actor: {
    externalId: 'zzperson-17',
    name: 'Zzperson Ångström',
    handle: 'Zzperson@example.com',
    avatarUrl: 'https://example.com/zzperson.png',
  },
  ipAddress: '203.0.113.177',
  userAgent: 'zzperson-browser/1.0',
};

const FIELDS =
  'id reference state requestedAt dueAt completedAt actor { externalId } counts { logCount heldCount mentionCount }';
export const REQUEST = `mutation ($actorId: ID!, $reference: String! = "DSR-1") {
  requestErasure(input: { actorId: $actorId, reference: $reference }) { erasure { ${FIELDS} } } }`;
export const CANCEL = `mutation ($id: ID!) { cancelErasure(id: $id) { erasure { ${FIELDS} } } }`;
export const PREVIEW =
  'query ($actorId: ID!) { previewErasure(actorId: $actorId) { logCount heldCount mentionCount } }';

export async function actorIdOf(api, externalId = PERSON.actor.externalId) {
  const { actors } = await api.query('{ actors(first: 500) { nodes { id externalId } } }');
  return actors.nodes.find((it) => it.externalId === externalId)?.id;
}

export const request = async (api, actorId?) =>
  (await api.query(REQUEST, { actorId: actorId ?? (await actorIdOf(api)) })).requestErasure.erasure;

export const reread = async (api, { id }) =>
  (await api.query(`query ($id: ID!) { node(id: $id) { ... on Erasure { ${FIELDS} } } }`, { id })).node;

export const reaches = (api, erasure, state) =>
  eventually(() => reread(api, erasure).then((it) => it.state === state && it));

export const erase = async (api, actorId?) => reaches(api, await request(api, actorId), 'DONE');

/** Runs an erasure as the job would at this time. */
export async function runAt({ services }, { id }, time) {
  const { reads, recorder } = services;
  const { accountId, key } = decodeId('id', id);
  const erasure = await findErasure(reads, accountId, Number(key));
  return runErasure({ reads, recorder, checkpoints: services.get(CHECKPOINTS) }, erasure, time);
}

/** The names of the tables in which any column of any row holds one of the texts. */
export async function tablesWith(server, texts) {
  const tables = await server.sql('SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1');
  const found = [];
  for (const { tablename } of tables) {
    const text = `SELECT 1 FROM ${tablename} stored WHERE CAST(stored AS text) ILIKE ANY($1) LIMIT 1`;
    if ((await server.sql(text, [texts.map((it) => `%${it}%`)])).length > 0) found.push(tablename);
  }
  return found;
}

/** Waits until every log is in the rollups. */
export const rolledUp = (server) =>
  eventually(async () => {
    const behind = await server.sql(`SELECT 1 FROM log_heads LEFT JOIN rollup_positions USING (account_id)
      WHERE size > coalesce(next_sequence, 0)`);
    return behind.length === 0;
  });
