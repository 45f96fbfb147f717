import { isObject } from '../values/json.js';

/** Readers for JSON from outside, where any part may be missing or of another type. */
export type Loose = Record<string, unknown>;

export const objectOf = (value: unknown): Loose => (isObject(value) ? value : {});

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
