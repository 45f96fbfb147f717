/** Ends a command with a message and no stack. Exit code 1 is a failed check or rejected records, 2 is wrong usage. */
export class CommandFailure extends Error {
  constructor(
    message: string,
    readonly exitCode: 1 | 2 = 1,
  ) {
    super(message);
  }
}

/** The value of an option that takes JSON. */
export function jsonOption(option: string, text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch (error) {
    throw new CommandFailure(`${option} is not JSON: ${(error as Error).message}`, 2);
  }
}
