export { indentOf } from '../../merge/words';

export function isBlank(line: string): boolean {
  return line.trim() === '';
}

/** How many more brackets the line opens than it closes. Strings and comments are not told from code. */
export function bracketBalance(line: string): number {
  let balance = 0;
  for (const bracket of line.match(/[()[\]{}]/g) ?? []) balance += '([{'.includes(bracket) ? 1 : -1;
  return balance;
}

export function totalBalance(lines: readonly string[]): number {
  return lines.reduce((sum, line) => sum + bracketBalance(line), 0);
}

export function isImport(line: string): boolean {
  return /^(import|from|use|using|require|#\s?include|extern crate)\b|\brequire\(/.test(line.trimStart());
}

export function isComment(line: string): boolean {
  return /^(\/\/|\/\*|\*|#( |$)|<!--)/.test(line.trimStart());
}
