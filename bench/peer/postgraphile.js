// PostGraphile 5 in production mode, on auditgraph's own tables and indexes.
import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { pgSmartTags } from 'postgraphile/utils';

// The tables have no foreign keys, so the relations are declared here.
const tags = (match, declared) => ({ kind: 'class', match, tags: declared });
const relations = pgSmartTags([
  tags('public.roles', { unique: 'account_id,name' }),
  tags('public.actors', { foreignKey: '(account_id, role_name) references roles (account_id, name)|@fieldName role' }),
  tags('public.entries', {
    primaryKey: 'account_id,sequence',
    foreignKey: [
      '(account_id) references accounts (id)|@fieldName account',
      '(actor_account_id, actor_external_id, actor_type) references actors (account_id, external_id, type)|@fieldName actor',
    ],
  }),
]);

const instance = postgraphile({
  extends: [PostGraphileAmberPreset],
  plugins: [relations],
  // It would hide the orderings that only partial indexes serve.
  disablePlugins: ['PgIndexBehaviorsPlugin'],
  pgServices: [makePgService({ connectionString: process.env.DATABASE_URL, schemas: ['public'], pubsub: false })],
  grafserv: { graphiql: false, websockets: false },
});
const server = createServer();
await instance.createServ(grafserv).addTo(server);
await instance.getSchema();
server.listen(0, '127.0.0.1', () => console.log(`running at http://127.0.0.1:${server.address().port}`));
