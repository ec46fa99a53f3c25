import { sharedEdges } from '../../markers/edges';
import { sameLines } from '../../markers/lines';
import { withoutComma } from './entries';
import { indentOf, isBlank } from './shape';

const KEY = /^("[^"]{1,200}"|'[^']{1,200}'|[\w$]{1,200})(?= ?: )/;

/** The keys of the members that are indented by `indent`. */
function keysIn(lines: string[], indent: string): string[] {
  return lines.flatMap((line) => (indentOf(line) === indent && KEY.exec(line.trim())?.[0]) || []);
}

/**
 * Where each side added different objects at one place in a JSON map or an object literal: the first side's, whole and
 * ending with a comma, and then the second's. Lines that both objects end with may have been moved below the conflict.
 */
export function joinAddedObjects(
  first: string[],
  second: string[],
  base: string[],
  { above, below }: Record<'above' | 'below', string[]>,
): string[] | undefined {
  const { head } = sharedEdges([first, second]);
  const [one, two] = [first.slice(head), second.slice(head)];
  if (one.length === 0 || two.length === 0 || !KEY.test(one[0].trim())) return undefined;
  const indent = indentOf(one[0]);
  const opensObject = (line: string): boolean => keysIn([line], indent).length > 0 && /[{[]$/.test(line);
  if (keysIn(two.slice(0, 1), indent).length === 0 || !one.some(opensObject) || !two.some(opensObject))
    return undefined;
  const keys = [...keysIn(one, indent), ...keysIn(two, indent)];
  // The base may hold the member before the new ones, to which both sides added a comma.
  const unchanged = new Set(keysIn([...above.slice(-1), ...first.slice(0, head)], indent));
  if (new Set(keys).size < keys.length || keysIn(base, indent).some((key) => !unchanged.has(key))) return undefined;

  // The first side's members end where the map does, or at the first member below the conflict.
  const text = [...one, ...below];
  const end = text.findIndex((line, at) => {
    const depth = indentOf(line).length - indent.length;
    return !isBlank(line) && (depth < 0 || (depth === 0 && at >= one.length && !/^[}\]]/.test(line.trim())));
  });
  const members = text.slice(0, end < 0 ? undefined : end);
  const last = members.findLastIndex((line) => !isBlank(line));
  const rest = one.slice(members.length);
  if (indentOf(members[last]) !== indent || !sameLines(rest, two.slice(two.length - rest.length))) return undefined;
  return [...first.slice(0, head), ...members.with(last, `${withoutComma(members[last])},`), ...two];
}
