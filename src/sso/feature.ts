import { SingleSignOn1798400000000 } from '../../migrations/1798400000000-single-sign-on.js';
import { findSignInRule, SIGN_IN_RULE_ID, SignInRule } from '../access/sign-in-rule.js';
import type { Feature } from '../feature.js';
import { ssoRoutes } from './routes.js';
import { deleteRulesOf, SignInRuleMutations } from './rule-mutations.js';
import { AccountSignInRulesResolver, SignInRuleResolver } from './rule-resolver.js';
import { SSO_SETTINGS } from './settings.js';
import { SignInTicket } from './tickets.js';
import { ViewerResolver } from './viewer-resolver.js';

/** Single sign-on with OpenID Connect, and the rules that give a person an account and a role. */
export const sso: Feature = {
  entities: [SignInRule, SignInTicket],
  migrations: [SingleSignOn1798400000000],
  settings: [SSO_SETTINGS],
  resolvers: [SignInRuleResolver, AccountSignInRulesResolver, SignInRuleMutations, ViewerResolver],
  nodeTypes: [
    {
      id: SIGN_IN_RULE_ID,
      needs: ['access:manage'],
      subject: 'Reading a sign-in rule',
      load: ({ accountId, key }, { sql }) => findSignInRule(sql, accountId, Number(key)),
    },
  ],
  routes: [ssoRoutes],
  onAccountClosed: deleteRulesOf,
};
