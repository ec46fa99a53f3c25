import { hasWords } from '../../merge/words';
import { isBlank, isComment, totalBalance } from '../text/shape';
import { tally } from '../text/tally';
import { withoutSpace } from './lineChanges';

/** An import of names. One that is run for its effect, such as `#include`, `require` or `import 'a'`, is none. */
const IMPORT = /^\s*(import (?!['"])|from \S+ import |use [\w\\:{]+(::|\\)|using [\w.]+;)/;
const FUNCTION = /^\s*((export|async|pub|static) )*(function|func|fn|def) \S|^\s*(public|private|protected) [^=;]*\(/;

/** Whether the lines mean the same in another place of their file: imports, or whole functions. */
export function mayStandAnywhere(lines: string[]): boolean {
  const code = lines.filter((line) => !isBlank(line) && !isComment(line));
  if (code.length === 0 || totalBalance(code) !== 0) return false;
  const outermost = code.filter((line) => hasWords(line) && line.search(/\S/) <= code[0].search(/\S/));
  const isFunctions = code.length > 1 && outermost.every((line) => FUNCTION.test(line) || line.trim() === 'end');
  return isFunctions || code.every((line) => IMPORT.test(line));
}

/**
 * The lines, without their white space, that are above some line in `side` and below it in `text`, or the reverse.
 * Only lines that occur once can tell, and not those that another side moved.
 */
export function displacedLines(side: string[], text: string[], movedByOthers: Set<string>): Set<string> {
  const [own, found] = [side, text].map((lines) => lines.map(withoutSpace));
  const [inSide, inText] = [own, found].map(tally);
  const telling = own.filter((key) => inSide.get(key) === 1 && inText.get(key) === 1 && hasWords(key));
  const places = new Map(found.map((key, at) => [key, at]));
  const displaced = new Set<string>();
  for (const direction of [1, -1]) {
    let furthest = -Infinity;
    for (const key of direction > 0 ? telling : telling.toReversed()) {
      const place = direction * (places.get(key) ?? 0);
      if (place < furthest) displaced.add(key);
      else if (!movedByOthers.has(key)) furthest = place;
    }
  }
  return displaced;
}
