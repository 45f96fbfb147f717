import type { Attributes } from './fields.js';

/** A member of one of OCSF's enums. */
export type Member = readonly [id: number, caption: string];

export const UNKNOWN: Member = [0, 'Unknown'];
export const OTHER: Member = [99, 'Other'];

/** What a class makes of a log, besides the attributes that all classes share. */
export interface ClassPart {
  category: Member;
  class: Member;
  activity: Member;
  /** The log's own word for an activity that is OTHER. */
  activityName?: string;
  /** Without it, the status follows from the log's outcome. */
  status?: Member;
  /** Without it, the severity follows from the log's outcome. */
  severity?: Member;
  /** The profiles that `attributes` needs. */
  profiles: string[];
  attributes: Attributes;
}
