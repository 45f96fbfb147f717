import { AuthenticationFailure } from '../access/authenticator.js';
import { callerOfPerson } from '../access/person.js';
import { newSecret, PERSON_PREFIX } from '../access/secrets.js';
import { deleteOldSessions, Session, sessionHashOf } from '../access/session.js';
import { findSignInRule, SIGN_IN_RULE_ID } from '../access/sign-in-rule.js';
import { changeLog, changesBetween } from '../admin/change.js';
import { onlyRow } from '../database/database.js';
import { findAccounts } from '../directory/accounts.js';
import type { ActorInput } from '../directory/actor.js';
import type { Origin } from '../directory/caller.js';
import { findRole } from '../directory/roles.js';
import type { Services } from '../execution/services.js';
import { addMilliseconds, type Instant, now } from '../values/time.js';
import { type Choice, choicesFor } from './choices.js';
import type { Identity } from './claims.js';
import { issueTicket, redeemTicket } from './tickets.js';

export interface SignedIn {
  token: string;
  expiresAt: Instant;
}

export interface Offer {
  ticket: string;
  choices: Choice[];
}

const noRule = (person: ActorInput): AuthenticationFailure =>
  new AuthenticationFailure(
    'sso_no_rule',
    'No sign-in rule gives you access. Ask an admin to add one.',
    undefined,
    person,
  );

/** Turns what the provider has said about a person into a session. */
export class SignIn {
  constructor(
    private readonly services: Pick<Services, 'reads' | 'writes' | 'recorder'>,
    private readonly sessionSeconds: number,
  ) {}

  /**
   * Any account's admin can write a rule that matches anyone, and an account sees who signs in to it. So only the
   * platform is ever entered without asking the person.
   */
  async admit({ person, claims }: Identity, origin: Origin): Promise<SignedIn | Offer> {
    const choices = await choicesFor(this.services.reads, claims);
    const [first] = choices;
    if (!first) throw noRule(person);
    if (choices.length === 1 && first.account.kind === 'PLATFORM') return this.open(person, first.ruleId, origin);
    const ruleIds = choices.map((choice) => choice.ruleId);
    return { ticket: await issueTicket(this.services.writes, { person, ruleIds }), choices };
  }

  async choose(ticket: string, ruleId: string, origin: Origin): Promise<SignedIn> {
    const content = await redeemTicket(this.services.writes, ticket);
    if (!content)
      throw new AuthenticationFailure('sso_invalid_state', 'This sign-in has expired or is already complete.');
    if (!content.ruleIds.includes(ruleId)) throw noRule(content.person);
    return this.open(content.person, ruleId, origin);
  }

  private async open(person: ActorInput, ruleId: string, origin: Origin): Promise<SignedIn> {
    const { accountId, key } = SIGN_IN_RULE_ID.decode('ruleId', ruleId);
    const token = newSecret(PERSON_PREFIX);
    const expiresAt = addMilliseconds(now(), this.sessionSeconds * 1000);
    return this.services.recorder.change(accountId, async (sql) => {
      // The rule may have been deleted while the person was choosing. Closing an account deletes its rules too.
      const rule = await findSignInRule(sql, accountId, Number(key));
      const role = rule && (await findRole(sql, rule.roleAccountId, rule.roleId));
      const [account] = await findAccounts(sql, [accountId]);
      if (!rule || !role || !account) throw noRule(person);

      await deleteOldSessions(sql, accountId);
      const grant = { accountId, ruleId: rule.id, roleAccountId: role.accountId, roleId: role.id };
      const values = { ...grant, secretHash: sessionHashOf(token, false), actor: person, expiresAt };
      const session = await onlyRow(sql, sql.statements.insert(Session, values));
      const log = changeLog({
        action: 'session.sign_in',
        resourceId: String(session.id),
        changes: changesBetween(undefined, session, ['expiresAt']),
        metadata: { role: role.name, ruleId },
      });
      const caller = callerOfPerson(session, person, account, role);
      return { result: { token, expiresAt }, log: { caller, origin, ...log } };
    });
  }
}
