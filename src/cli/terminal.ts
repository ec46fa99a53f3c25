// Names and text from a repository may hold anything. They reach the terminal, or a CI log, only through `plain`.

/** Control characters, those that reorder text, and the bracket of `##[command]`, which CI runners obey anywhere in a line. */
const UNSAFE = /(?!\t)\p{Cc}|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|(?<=##(?:vso)?)\[/gu;
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const INDENT = '  | ';

export type Style = keyof typeof STYLES;

/** One line, with what a terminal would act on written as `\u001b`. That is also how JSON spells it. */
export function plain(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** GitHub Actions takes a line that starts with `::` for a command. */
export function plainPath(name: string): string {
  return plain(/^\s*::/.test(name) ? `./${name}` : name);
}

export function paint(style: Style, text: string): string {
  const { NO_COLOR, TERM } = process.env;
  return process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb' ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Lines of a file, set off from the command's own. */
export function quote(lines: string[], most = Infinity): string[] {
  const quoted = lines.slice(0, most).map((line) => paint('dim', INDENT) + plain(line));
  return lines.length > most ? [...quoted, paint('dim', `${INDENT}… and ${lines.length - most} more`)] : quoted;
}

export function counted(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(lines.map((line) => `${line}\n`).join(''));
}

export function printJson(value: object): void {
  print([plain(JSON.stringify(value))]);
}

/** Rewrites one line of a terminal. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(`\r\x1b[K${text}`);
}
