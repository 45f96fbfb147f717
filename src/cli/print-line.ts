import { printable } from '../values/terminal.js';

/** Prints one line of results, in which text from a server or a user cannot control the terminal. */
export const printLine = (line: string): void => console.log(printable(line));
