import { Ctx, FieldResolver, Mutation, Resolver } from 'type-graphql';
import { IsNull } from 'typeorm';
import { Viewer } from '../access/resolver.js';
import { Session } from '../access/session.js';
import { type AdminContext, changeLog } from '../admin/change.js';
import type { ActorInput } from '../directory/actor.js';
import { AnyCaller } from '../directory/permissions.js';
import { RecordedActor } from '../logs/log.js';
import { now } from '../values/time.js';

@Resolver(() => Viewer)
export class ViewerResolver {
  @FieldResolver(() => RecordedActor, {
    description: "The person or key that this credential's actions are attributed to.",
  })
  actor(@Ctx() { caller }: AdminContext): ActorInput {
    return caller.actor;
  }

  @Mutation(() => Boolean, {
    description: "Ends the caller's own session. With an API key, it does nothing and returns false.",
  })
  @AnyCaller()
  async signOut(@Ctx() context: AdminContext): Promise<boolean> {
    const { caller, origin, recorder } = context;
    const { account, sessionId: id } = caller;
    if (id === undefined) return false;
    await recorder.change(account.id, async (sql) => {
      const where = { accountId: account.id, id, signedOutAt: IsNull() };
      // An instance of an earlier release knows only the expiry, so that is set too.
      const ended = await sql.rows(sql.statements.update(Session, where, { signedOutAt: now(), expiresAt: now() }));
      const log = changeLog({ action: 'session.sign_out', resourceId: String(id), changes: [] });
      return { result: undefined, log: ended.length > 0 ? { caller, origin, ...log } : undefined };
    });
    context.forgetCaches();
    return true;
  }
}
