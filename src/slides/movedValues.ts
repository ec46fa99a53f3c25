import type { Conflict } from '../markers/conflict';
import { withoutComma } from './text/entries';
import { headingsOf, isHeading } from './text/headings';

/** `<key>value</key>`, `"key": value` or `key = value`. */
const FIELD = /^(<[\w.:-]{1,200}>|[^\s:=]{1,200} ?[:=]) ?(.+)$/;

/** Pairs of keys and values. A key includes its heading, which tells the `version` of one entry from another's. */
type Fields = [key: string, value: string][];

function fieldsOf(lines: string[], above: string[]): Fields {
  const headings = headingsOf(lines, above);
  return lines.flatMap((line, at): Fields => {
    const match = isHeading(line) ? null : FIELD.exec(withoutComma(line.trim()));
    return match ? [[`${headings[at]}\n${match[1]}`, match[2]]] : [];
  });
}

function group(pairs: [string, string][]): Map<string, Set<string>> {
  const groups = new Map<string, Set<string>>();
  for (const [key, value] of pairs) groups.set(key, (groups.get(key) ?? new Set<string>()).add(value));
  return groups;
}

/** Makes the test of whether a resolution gives one entry a value that the sections have only in another. */
export function movedValueTest({ ours, theirs, base }: Conflict, above: string[]): (lines: string[]) => boolean {
  const baseFields = fieldsOf(base ?? [], above);
  const written = [...baseFields, ...fieldsOf(ours, above), ...fieldsOf(theirs, above)];
  const [valuesOf, baseValueOf] = [group(written), new Map(baseFields)];
  const keysOf = group(written.map(([key, value]) => [value, key]));
  if (valuesOf.size < 2) return () => false;
  return (lines) => {
    const fields = fieldsOf(lines, above);
    const kept = new Map(fields);
    // One side may have renamed an entry whose value the other changed.
    const wasRenamed = (from: string, to: string): boolean =>
      !kept.has(from) && !!valuesOf.get(to)?.has(baseValueOf.get(from) ?? '');
    return fields.some(([key, value]) => {
      if (valuesOf.get(key)?.has(value) !== false) return false;
      const owners = [...(keysOf.get(value) ?? [])];
      return owners.length > 0 && !owners.some((owner) => wasRenamed(owner, key));
    });
  };
}
