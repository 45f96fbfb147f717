import { z } from 'zod';

export type Environment = Record<string, string | undefined>;

/** A fault in the set-up that the operator can mend. It is shown without a stack. */
export class SetupError extends Error {}

export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, message).transform(Number).pipe(z.number().min(min, message).max(max, message));
}

export const flag = z.stringbool({ error: 'must be true or false' });

export const commaList = z.string().transform((text) => text.split(',').flatMap((item) => item.trim() || []));

/** Checks variables against their shapes. An empty one counts as unset. No message repeats a value: some are secret. */
export function readEnvironment<Shape extends z.ZodRawShape>(
  shape: Shape,
  environment: Environment,
): z.infer<z.ZodObject<Shape>> {
  const result = z
    .object(shape)
    .safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new SetupError(result.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}.`).join('\n'));
}
