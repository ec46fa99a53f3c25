import { FAMILIES, findBlocks } from './blocks';
import { lineAfter, type Conflict } from './conflict';
import { missingCloser, type Block, type ClosedBlock } from './dialects/family';
import { addProposal } from './dialects/sapling';
import { MAX_CONFLICTS, MAX_MARKERS } from './limits';
import type { LineRange } from './lines';
import { MarkedText } from './markedText';
import { USUAL_SIZE, type Marker } from './marker';
import type { Problem } from './problem';
import { Strays } from './strays';
import { toConflict } from './toConflict';

export interface ParseOptions {
  /** The repository's `conflict-marker-size`. Without it, every width from 7 up counts. */
  markerSize?: number;
  /** Markers that are the file's own text, such as a sample in a guide, as `markersIn` gives them. */
  quoted?: ReadonlySet<string>;
}

/** What one pass over a text finds. Each conflict is read on its own, without regard to the others' labels. */
export interface Survey {
  conflicts: Conflict[];
  problems: Problem[];
  /** The lines outside conflicts that markers lie on or depend on, in order and apart. */
  strayRanges: LineRange[];
  /** Some stray marker is an opener, a closer or a base marker, not just a line such as a heading's underline. */
  hasUnpairedMarkers: boolean;
  /** The line of the first opener that starts no conflict. Any text after it may be part of its block. */
  firstStrayOpener: number;
}

export function emptySurvey(): Survey {
  return { conflicts: [], problems: [], strayRanges: [], hasUnpairedMarkers: false, firstStrayOpener: Infinity };
}

/** The marker size that was asked for. Like git, this takes zero or less for none. */
export function askedSize({ markerSize }: ParseOptions): number | undefined {
  return markerSize !== undefined && markerSize > 0 ? markerSize : undefined;
}

export function markUp(
  source: string,
  size: number | undefined,
): { text: MarkedText; blocks: Block[]; shortest: number } {
  const shortest = Math.min(size ?? USUAL_SIZE, USUAL_SIZE);
  const text = new MarkedText(source, shortest, (marker) => FAMILIES.some((family) => family.place(marker, shortest)));
  return { text, blocks: text.markers.length > MAX_MARKERS ? [] : findBlocks(text, shortest), shortest };
}

export function isClosed(block: Block): block is ClosedBlock {
  return block.closer !== undefined;
}

export function survey(source: string, options: ParseOptions): Survey {
  const size = askedSize(options);
  const { text, blocks, shortest } = markUp(source, size);
  const result = emptySurvey();
  if (text.markers.length > MAX_MARKERS) {
    result.problems.push({ line: text.markers[MAX_MARKERS].line, kind: 'too-many-markers', limit: MAX_MARKERS });
    return result;
  }
  // After a rename git writes markers one wider than the size it was given.
  const counts = (marker: Marker): boolean => size === undefined || marker.size === size || marker.size === size + 1;
  const strays = new Strays(text, shortest);
  let next = 0;
  let resume = 0;
  for (const marker of text.markers) {
    if (marker.line < resume) continue;
    while (next < blocks.length && blocks[next].opener.line < marker.line) next++;
    const block = blocks[next]?.opener === marker && counts(marker) ? blocks[next] : undefined;
    const outcome = block && readBlock(block, text);
    if (outcome && 'found' in outcome) {
      if (options.quoted?.has(outcome.found.join('\n'))) {
        addStray(result, marker, block, true);
        resume = lineAfter(outcome);
        continue;
      }
      if (result.conflicts.length === MAX_CONFLICTS) {
        result.problems.push({ line: marker.line, kind: 'too-many-conflicts', limit: MAX_CONFLICTS });
        break;
      }
      while (next < blocks.length && blocks[next].opener.line <= outcome.endLine) next++;
      if (next < blocks.length) addProposal(outcome, blocks[next], text);
      result.conflicts.push(outcome);
      resume = lineAfter(outcome);
      continue;
    }
    const broken = block?.family.meant(block, size ?? USUAL_SIZE) ? outcome : undefined;
    // If the block is reported as lacking its closer, the closer that it had been paired with is checked as a stray.
    if (block && broken && !(block.closer && broken.kind === 'missing-closer')) strays.excuse(block);
    const problem = broken ?? (counts(marker) ? strays.judge(marker) : undefined);
    if (problem && !options.quoted?.has(text.line(problem.line))) result.problems.push(problem);
    addStray(result, marker, block, problem !== undefined);
  }
  result.problems.sort((a, b) => a.line - b.line);
  return result;
}

function readBlock(block: Block, text: MarkedText): Conflict | Problem {
  if (!isClosed(block)) return missingCloser(block);
  const layouts = block.family.read(block, text);
  return Array.isArray(layouts) ? toConflict(block, layouts[0], text, layouts.length > 1) : layouts;
}

function addStray(result: Survey, marker: Marker, block: Block | undefined, reported: boolean): void {
  // An opener or a closer is judged by its neighbouring lines too, and a closed block by all of its lines.
  const margin = '<>v^'.includes(marker.sign) ? 1 : 0;
  const start = marker.line - margin;
  const end = (block?.closer ?? marker).line + 1 + margin;
  const last = result.strayRanges.at(-1);
  if (last && start < last.end) last.end = Math.max(last.end, end);
  else result.strayRanges.push({ start, end });
  result.hasUnpairedMarkers ||= margin > 0 || reported || marker.sign === '|';
  if (block) result.firstStrayOpener = Math.min(result.firstStrayOpener, marker.line);
}
