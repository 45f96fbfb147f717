// A log's action is free text, and OCSF wants a member of an enum. These functions go by the words in the action.
import { type Member, OTHER } from './event-class.js';

/** Turns ConsoleLogin, LOGIN_ERROR and user.sign-in into "console login", "login error" and "user sign in". */
const wordsOf = (action: string): string =>
  action
    .replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z\d]+/g, ' ')
    .trim()
    .toLowerCase();

const LOGON: Member = [1, 'Logon'];
const LOGOFF: Member = [2, 'Logoff'];

// This quick test spares most actions the split into words.
const MAY_BE_SIGN_IN = /log|sign|session|auth/i;
// The verb must end the action, apart from a result. CreateLoginProfile and "ALTER LOGIN" are no sign-ins.
const START = '(?<!\\b(?:create|update|delete|alter|drop|enable|disable|get|list) )\\b';
const END = '(?: (?:activity|attempt(?:ed)?|success(?:ful)?|succeeded|fail(?:ed|ure)?|error|denied|blocked))*$';
const SIGN_IN = new RegExp(`${START}(?:(?:log|logged|sign|signed) ?(?:in|on)|authenticat(?:e|ed|ion))${END}`);
const SIGN_OUT = new RegExp(`${START}(?:log|logged|sign|signed) ?(?:out|off)${END}`);
// The service's failed logins, and the names in Okta, Microsoft 365 and ECS that do not end in such a verb.
const NAMED_SIGN_IN =
  /^(?:security\.auth\.|user\.session\.start$|user\.authentication\.(?:auth|sso$|verify$)|(?:Password|ForeignRealmIndex)Logon|authentication\.start$)/;
const NAMED_SIGN_OUT = /^(?:user\.session\.end|user\.authentication\.slo|authentication\.end)$/;

/** Returns the activity of an Authentication event, or undefined if the action is neither a sign-in nor a sign-out. */
export function signInActivityOf(action: string): Member | undefined {
  if (!MAY_BE_SIGN_IN.test(action)) return undefined;
  const words = wordsOf(action);
  if (NAMED_SIGN_OUT.test(action) || SIGN_OUT.test(words)) return LOGOFF;
  return NAMED_SIGN_IN.test(action) || SIGN_IN.test(words) ? LOGON : undefined;
}

const READ: Member = [2, 'Read'];
const VERBS_BY_ACTIVITY: [Member, string][] = [
  [[1, 'Create'], 'create created add added insert inserted upload uploaded'],
  [READ, 'read get list view viewed describe search query watch download downloaded export exported accessed'],
  [[3, 'Update'], 'update updated edit edited modify modified change changed patch put set rename renamed replace'],
  [[4, 'Delete'], 'delete deleted remove removed destroy destroyed purge purged deletecollection'],
];
const VERBS = new Map(
  VERBS_BY_ACTIVITY.flatMap(([activity, verbs]) => verbs.split(' ').map((verb) => [verb, activity] as const)),
);

/** Returns the activity of an API Activity event, from the verb in the part of the action after its last dot. */
export function apiActivityOf(action: string): Member {
  const words = wordsOf(action.slice(action.lastIndexOf('.') + 1)).split(' ');
  const lastWord = words.at(-1) ?? '';
  const [first, last] = [VERBS.get(words[0] ?? ''), VERBS.get(lastWord)];
  // A past tense is surely the verb, as in ListItemDeleted.
  if (last && lastWord.endsWith('ed')) return last;
  // At the end, "list" or "view" is more often a noun, as in AttachAccessList, and a change must not pass for a read.
  return first ?? (last === READ ? undefined : last) ?? OTHER;
}
