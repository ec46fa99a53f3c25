import { moved, type Conflict } from './conflict';
import { asSameChange, SAME_CHANGE } from './dialects/sameChange';
import { addProposal } from './dialects/sapling';
import { toConflict } from './toConflict';
import { MAX_READINGS } from './limits';
import { isClosed, markUp } from './survey';

/** Every way to read a conflict, likeliest first, up to `MAX_READINGS`. None of them is ambiguous. */
export function readings(conflict: Conflict): Conflict[] {
  if (!conflict.ambiguous) return [conflict];
  const plain = reread(conflict).map((reading) => moved(reading, conflict.startLine));
  if (conflict.dialect !== SAME_CHANGE) return plain;
  const sameChanges = plain.filter(({ dialect }) => dialect === 'merge').map(asSameChange);
  return sameChanges.concat(plain).slice(0, MAX_READINGS);
}

function reread({ found, markerSize, unterminated, endsText, proposal }: Conflict): Conflict[] {
  const ending = unterminated?.padded ? '' : endsText || unterminated ? '\n' : '\n\n';
  const { text, blocks } = markUp(found.join('\n') + ending, markerSize);
  const [block] = blocks;
  const layouts = block && isClosed(block) ? block.family.read(block, text) : undefined;
  if (!Array.isArray(layouts) || !isClosed(block)) throw new Error('The lines of this conflict hold no conflict.');
  const following = blocks.find(({ opener }) => opener.line > block.closer.line);
  return layouts.map((layout) => {
    const reading = toConflict(block, layout, text, false);
    if (following) addProposal(reading, following, text);
    // Where Sapling's proposal starts depends on lines above the conflict, which are not at hand.
    return proposal ? { ...reading, proposal } : reading;
  });
}
