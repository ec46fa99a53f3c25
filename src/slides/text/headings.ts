import { keyOf } from './entries';
import { indentOf, isBlank } from './shape';

/** How many lines above are searched for the heading of the first line. */
const LOOK_BACK = 30;

/** Names the lines that follow at its own depth: `name = "a"`, `<artifactId>a</artifactId>`, `[a]`. */
const NAME = /^(- )?["'<]?([Nn]ame|id|key|\w{1,40}Id)["']?(>|: | ?= )|^\[[^[\],]{1,200}\]$/;
/** Names the lines that are indented below it: `"a": {`, `a:`, `<package name="a">`. */
const OPENER = /^\S{1,200} ?[:=] ?\{$|^\S{1,200}:$|^<\w[^<>]{0,200}=[^<>]{0,200}[^/]>$/;

export function isHeading(line: string): boolean {
  return NAME.test(line.trim()) || OPENER.test(line.trim());
}

/** For each line, the nearest line before it that names the entry it is part of, trimmed; `''` where there is none. */
export function headingsOf(lines: string[], above: string[]): string[] {
  const before = above.slice(-LOOK_BACK);
  const open: { heading: string; minIndent: number }[] = [];
  const headings = [...before, ...lines].map((line) => {
    const indent = indentOf(line).length;
    while (!isBlank(line) && indent < (open.at(-1)?.minIndent ?? 0)) open.pop();
    const current = open.at(-1)?.heading ?? '';
    const heading = line.trim();
    if (NAME.test(heading)) open.push({ heading, minIndent: indent });
    else if (OPENER.test(heading)) open.push({ heading, minIndent: indent + 1 });
    return current;
  });
  return headings.slice(before.length);
}

/** The indexes of the lines that have each heading and key. */
export function linesByEntry(lines: string[], above: string[]): Map<string, number[]> {
  const entries = new Map<string, number[]>();
  headingsOf(lines, above).forEach((heading, index) => {
    const entry = `${heading}\n${keyOf(lines[index])}`;
    if (!entries.has(entry)) entries.set(entry, []);
    entries.get(entry)?.push(index);
  });
  return entries;
}
