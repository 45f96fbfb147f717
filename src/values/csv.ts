// A spreadsheet would run text matching FORMULA, and would alter the digits of text matching FRAGILE_NUMBER. A leading
// apostrophe prevents both. It is also added to text that already starts with one, so that import can always strip it,
// and to the empty string, to distinguish it from a missing value.
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n']|$)/;
const FRAGILE_NUMBER = /^(0\d+|\d{16,}|\d+e\d+)$/i;

/** A quoted CSV cell that a spreadsheet shows as the text that it is. */
export function textCell(given: string): string {
  const text = FORMULA.test(given) || FRAGILE_NUMBER.test(given) ? `'${given}` : given;
  return `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;
}
