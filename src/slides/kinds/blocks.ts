import { joinAddedObjects } from '../text/members';
import { bracketBalance, indentOf, isBlank, totalBalance } from '../text/shape';
import type { Kind } from './kind';

/** How far from the conflict a shared start or end is looked for. */
const MAX_SHARED_LINES = 12;

/** The lines below that close what `side` leaves open: its brackets, or else blocks ended by a word or a tag. */
function closing(side: string[], below: string[]): string[] {
  const near = below.slice(0, MAX_SHARED_LINES);
  let open = totalBalance(side);
  if (open > 0) return near.slice(0, near.findIndex((line) => (open += bracketBalance(line)) <= 0) + 1);
  const indent = indentOf(side.find((line) => !isBlank(line)) ?? '');
  const end = near.findIndex((line) => !isBlank(line) && indentOf(line).length <= indent.length);
  const closes = end >= 0 && indentOf(near[end]) === indent && /^(end\b|fi$|done$|esac$|<\/)/.test(near[end].trim());
  return closes ? near.slice(0, end + 1) : [];
}

/** The lines above that belong to what follows them: annotations, and the start of a comment. */
function opening(above: string[]): string[] {
  const near = above.slice(-MAX_SHARED_LINES);
  return near.slice(near.findLastIndex((line) => !/^(@\w|#?\[\w|\/\*\*?$)/.test(line.trim())) + 1);
}

/** Both sides whole, where the merge tool moved a start or an end that they share out of the conflict. */
export const blocks: Kind = {
  name: 'blocks',
  labels: { either: 'both blocks whole', ours: 'ours + theirs, each whole', theirs: 'theirs + ours, each whole' },
  cheap: true,
  make({ first, second, base, above, below }) {
    const objects = joinAddedObjects(first.lines, second.lines, base, { above, below });
    if (objects) return objects;
    if (first.lines.length === 0 || second.lines.length === 0) return undefined;
    if (totalBalance(first.lines) !== totalBalance(second.lines)) return undefined;
    const end = closing(first.lines, below);
    const start = opening(above);
    // A block that runs into the next conflict has no one end to repeat.
    if (end.length + start.length === 0 || end.some((line) => line.startsWith('<<<<<<<'))) return undefined;
    const before = above.slice(0, above.length - start.length);
    const gap = isBlank(second.lines[0]) ? [] : before.slice(before.findLastIndex((line) => !isBlank(line)) + 1);
    return [...first.lines, ...end, ...gap, ...start, ...second.lines];
  },
};
