// The fields of a LogFilter that no facet sets. Each is a URL parameter with the field's own name.
import { CONDITION_NAMES, type ConditionName, CONDITIONS, tidyFilter } from '../filters/conditions.js';
import type { LogFilter } from '../generated/operations.js';
import { FACET_NAMES, facetFilter, FACETS } from './facets.js';

/** The tabs, the search field and the range menu set these. */
export const SET_BY_PAGE: ConditionName[] = ['kinds', 'search', 'from', 'to'];

// The Status facet sets both statusCodes and statusCodeClasses.
const SET_BY_FACETS: ConditionName[] = [...FACET_NAMES.map((name) => FACETS[name].field), 'statusCodeClasses'];

export const OTHER_CONDITIONS = CONDITION_NAMES.filter((it) => ![...SET_BY_PAGE, ...SET_BY_FACETS].includes(it));

/** An invalid value is sent anyway, so that the server reports it and no filter is silently dropped. */
function valueOf(name: ConditionName, texts: string[]): unknown {
  const { input } = CONDITIONS[name];
  const [text] = texts;
  if (!input) return texts;
  if (input === 'text' || !text) return text;
  try {
    return JSON.parse(text) ?? text;
  } catch {
    return text;
  }
}

export function otherConditionsIn(parameters: URLSearchParams): LogFilter {
  return tidyFilter(Object.fromEntries(OTHER_CONDITIONS.map((name) => [name, valueOf(name, parameters.getAll(name))])));
}

/** The conditions of the facets and all others, without those that the page sets. */
export function conditionsIn(parameters: URLSearchParams): LogFilter {
  const facets = FACET_NAMES.map((name) => facetFilter(name, parameters.getAll(name)));
  return facets.reduce((all, one) => ({ ...all, ...one }), otherConditionsIn(parameters));
}

/** The reverse of `conditionsIn`. A field that the filter lacks has an empty list, which removes its parameter. */
export function parametersOf(filter: LogFilter): Record<string, string[]> {
  function textsOf(name: ConditionName): string[] {
    const value = filter[name];
    if (value == null) return [];
    return CONDITIONS[name].input === 'json' ? [JSON.stringify(value)] : [value].flat().map(String);
  }
  return {
    ...Object.fromEntries(OTHER_CONDITIONS.map((name) => [name, textsOf(name)])),
    ...Object.fromEntries(FACET_NAMES.map((name) => [name, textsOf(FACETS[name].field)])),
    status: [...textsOf('statusCodes'), ...textsOf('statusCodeClasses').map((digit) => `${digit}xx`)],
  };
}
