import { createClient } from 'auditgraph-client';

const ROLES = {
  // The application's key. A session can have only permissions that this has.
  application: [
    'logs:write',
    'sessions:create',
    'tenants:provision',
    'subaccounts:access',
    'logs:read',
    'log_changes:read',
    'logs:export',
  ],
  'audit-page': ['logs:read', 'log_changes:read', 'logs:export'],
  'own-activity': ['logs:read', 'log_changes:read'],
};

/** Creates the roles, which is done once, and returns a key for the application. */
export async function createRolesAndKey(url, adminKey) {
  const admin = createClient({ url, key: adminKey });
  for (const [name, permissions] of Object.entries(ROLES)) {
    await admin.query('mutation ($input: CreateRoleInput!) { createRole(input: $input) { role { id } } }', {
      input: { name, permissions },
    });
  }
  const created = await admin.query(
    'mutation { createApiKey(input: { name: "Example", role: "application" }) { secret } }',
  );
  return created.createApiKey.secret;
}
