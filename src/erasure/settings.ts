import { z } from 'zod';
import { defineSettings } from '../config/environment.js';

const MAX_DELAY_HOURS = 8760;
const MESSAGE = `must be a number of hours from 0 to ${MAX_DELAY_HOURS}`;

const hours = z
  .string()
  .regex(/^\d+(\.\d+)?$/, MESSAGE)
  .transform(Number)
  .pipe(z.number().max(MAX_DELAY_HOURS, MESSAGE));

/** Without a delay, erasure is off. */
export const ERASURE_SETTINGS = defineSettings({ AUDITGRAPH_ERASURE_DELAY_HOURS: hours.optional() }, (given) => ({
  delayHours: given.AUDITGRAPH_ERASURE_DELAY_HOURS,
}));
