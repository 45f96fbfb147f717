import type { Rule } from './rule.js';

interface Template {
  /** What it watches, and what to adapt. */
  hint: string;
  /** How it differs from BLANK_RULE. */
  rule: Partial<Rule> & Pick<Rule, 'name' | 'filter'>;
}

export const TEMPLATES: Template[] = [
  {
    hint: 'If your application does not record sign-ins as user.login, change the action.',
    rule: {
      name: 'Failed sign-ins',
      filter: { actions: ['user.login'], outcomes: ['FAILURE', 'DENIED'] },
      groupBy: ['IP_ADDRESS'],
      threshold: '10',
    },
  },
  {
    hint: 'Failed sign-ins to auditgraph itself. One log can stand for many attempts, so the first one fires.',
    rule: {
      name: 'Rejected credentials',
      filter: { kinds: ['INTERNAL_AUDIT'], actions: ['security.auth.*'], origins: ['SERVICE'] },
      groupBy: ['IP_ADDRESS'],
    },
  },
  {
    hint: 'Each new API key with the role admin has an alert of its own.',
    rule: {
      name: 'A new admin key',
      filter: {
        kinds: ['INTERNAL_AUDIT'],
        actions: ['api_key.create', 'api_key.recover'],
        origins: ['SERVICE'],
        metadata: { role: 'admin' },
      },
      groupBy: ['RESOURCE_ID'],
      windowSeconds: 3600,
    },
  },
  {
    hint: 'An export of 10,000 logs or more, even if it was then interrupted.',
    rule: {
      name: 'A large export',
      filter: {
        kinds: ['INTERNAL_AUDIT'],
        actions: ['export.finish', 'export.fail'],
        origins: ['SERVICE'],
        metadata: { large: true },
      },
      groupBy: ['ACTOR_ID'],
      windowSeconds: 3600,
    },
  },
  {
    hint: 'AI calls that data loss prevention warned about, redacted or blocked.',
    rule: {
      name: 'DLP findings',
      filter: { kinds: ['AI'], dlpFlagged: true },
      groupBy: ['ACTOR_ID'],
      windowSeconds: 3600,
    },
  },
  {
    hint: 'Requests with a 5xx status. Set the threshold above what is normal for you.',
    rule: { name: 'A burst of server errors', filter: { kinds: ['REQUEST'], statusCodeClasses: [5] }, threshold: '20' },
  },
  {
    hint: "What each actor's AI calls have cost this month.",
    rule: {
      name: 'AI budget',
      filter: { kinds: ['AI'] },
      groupBy: ['ACTOR_ID'],
      measure: 'COST',
      threshold: '500',
      windowSeconds: null,
      period: 'MONTH',
    },
  },
  {
    hint: "Your applications have stopped sending logs. auditgraph's own logs do not count.",
    rule: { name: 'Silence', filter: { origins: ['SENDER'] }, comparison: 'BELOW', threshold: '1', windowSeconds: 600 },
  },
];
