import { angled } from './dialects/angled';
import { darcs } from './dialects/darcs';
import type { Block, Family } from './dialects/family';
import { gluedMarker } from './dialects/glued';
import { perforce } from './dialects/perforce';
import { pijul } from './dialects/pijul';
import type { MarkedText } from './markedText';
import { USUAL_SIZE } from './marker';

export const FAMILIES = [angled, pijul, perforce, darcs];

type Stacks = Map<number | string, Block[]>;

/**
 * Pairs openers with closers, like brackets. Each family and key is paired apart from the others, since markers of
 * another width are content. What a block holds depends only on the text from its opener on.
 */
export function findBlocks(text: MarkedText, shortest: number): Block[] {
  const blocks: Block[] = [];
  for (const family of FAMILIES) pair(family, text, shortest, blocks);
  return blocks.sort((a, b) => a.opener.line - b.opener.line);
}

function pair(family: Family, text: MarkedText, shortest: number, blocks: Block[]): void {
  const stacks: Stacks = new Map();
  let lastClosed: Block | undefined;
  for (const marker of text.markers) {
    const place = family.place(marker, shortest);
    if (!place) continue;
    const key = family.key(marker);
    let stack = stacks.get(key);
    if (!stack) stacks.set(key, (stack = []));
    const open = stack.at(-1);
    if (place === 'opener') {
      const block: Block = { family, opener: marker, inner: [], nested: [] };
      open?.nested.push(marker.line);
      stack.push(block);
      blocks.push(block);
    } else if (place === 'inner') {
      open?.inner.push(marker);
    } else if (open) {
      stack.pop();
      if (!endsInsideOuter(open, stacks)) open.closer = marker;
      lastClosed = open;
    }
  }
  const unclosed = family === angled ? stacks.get(USUAL_SIZE)?.at(-1) : undefined;
  if (unclosed) closeGlued(unclosed, lastClosed, text);
}

/** git's inner blocks from a criss-cross merge are two wider than the real ones, and can be cut across them. */
function endsInsideOuter({ opener }: Block, stacks: Stacks): boolean {
  if (!opener.label.startsWith('Temporary merge branch')) return false;
  const outer = stacks.get(opener.size - 2)?.at(-1);
  return outer !== undefined && outer.opener.line > opener.line;
}

function closeGlued(block: Block, lastClosed: Block | undefined, text: MarkedText): void {
  const { opener, nested, inner } = block;
  const taken = lastClosed?.closer?.line === text.lastLine && lastClosed.opener.line > opener.line;
  if (taken || nested.length > 0 || (inner.at(-1) ?? opener).line === text.lastLine) return;
  const closer = gluedMarker(text, text.lastLine, '>', opener.label !== '');
  if (closer && angled.place(closer, USUAL_SIZE) === 'closer') block.closer = closer;
}
