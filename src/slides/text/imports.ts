import { isImport } from './shape';

/** An import of several names from one module, cut around its list of names. */
interface NamedImport {
  head: string;
  names: string[];
  tail: string;
}

const MAX_LENGTH = 1000;
const FORMS = [/^([^{]*\{ ?)([^{}]*[^{}\s,])(,? ?\}.*)$/, /^(\s*from \S+ import )([\w, ]*\w)()$/];

export function namedImport(line: string): NamedImport | undefined {
  if (line.length > MAX_LENGTH || !isImport(line)) return undefined;
  const match = FORMS[0].exec(line) ?? FORMS[1].exec(line);
  return match ? { head: match[1], names: match[2].split(',').map((name) => name.trim()), tail: match[3] } : undefined;
}
