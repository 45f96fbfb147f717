import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { IsNull, MoreThan } from 'typeorm';
import { ApiKey } from '../access/api-key.js';
import { Session } from '../access/session.js';
import { firstRow, onlyRow } from '../database/database.js';
import { Account, accountIdOf } from '../directory/account.js';
import { findAccounts } from '../directory/accounts.js';
import { forbidden } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import { badInput } from '../graphql/errors.js';
import { now } from '../values/time.js';
import { AccountPayload } from './accounts.js';
import { type AdminContext, administer, changesBetween } from './change.js';

@Resolver()
export class ClosingMutations {
  @Mutation(() => AccountPayload, {
    description:
      "Revokes a sub-account's credentials, stops its destinations and refuses its new records, for good. Its logs stay until retention " +
      'removes them. Needs access:manage.',
  })
  @Needs('access:manage')
  async closeAccount(
    @Arg('id', () => ID, { description: 'The account.' }) given: string,
    @Ctx() context: AdminContext,
  ): Promise<AccountPayload> {
    const { id } = await context.accounts.target(context.caller, 'id', given);
    if (id === context.caller.account.id) throw forbidden('id: only an account above this one may close it');
    return administer(context, id, async (sql) => {
      const { statements } = sql;
      const tenants = statements.select(Account, 'account', ['id']).where({ parentId: id, closedAt: IsNull() });
      const open = await firstRow(sql, tenants.limit(1));
      if (open) throw badInput('id', `its tenant ${accountIdOf(open.id)} is still open; close its tenants first`);

      const [before] = (await findAccounts(sql, [id])) as [Account];
      const closedAt = before.closedAt ?? now();
      const account = await onlyRow(sql, statements.update(Account, { id }, { closedAt }));
      await sql.rows(statements.update(ApiKey, { accountId: id, revokedAt: IsNull() }, { revokedAt: closedAt }));
      await sql.rows(
        statements.update(Session, { accountId: id, expiresAt: MoreThan(closedAt) }, { expiresAt: closedAt }),
      );
      const furtherLogs = await context.closeInFeatures(sql, id);
      const changes = changesBetween(before, account, ['closedAt']);
      return { result: { account }, action: 'account.close', resourceId: accountIdOf(id), changes, furtherLogs };
    });
  }
}
