import type { Conflict, Labels, Section, Unterminated } from './conflict';
import { splitDiff } from './dialects/diffLines';
import type { ClosedBlock, Layout, Part } from './dialects/family';
import { isGlued } from './dialects/glued';
import { notedLineEnds, unpad } from './dialects/jujutsu';
import { readLines } from './lines';
import type { MarkedText } from './markedText';
import type { Marker } from './marker';

/** One side or base. */
interface SectionText {
  lines: string[];
  label: string;
  glued: boolean;
}

/** Cuts a block into its sides and bases, the way a layout reads it. */
export function toConflict(block: ClosedBlock, layout: Layout, text: MarkedText, ambiguous: boolean): Conflict {
  const { opener, closer } = block;
  const found = readLines(text, opener.line, closer.line + 1);
  const markerLines = [opener.line];
  const sections: Section[] = [];
  const sides: SectionText[] = [];
  const bases: SectionText[] = [];
  let proposal: SectionText | undefined;
  layout.parts.forEach((part, at) => {
    const { role, header, subheader, label } = part;
    const next = layout.parts[at + 1]?.header ?? closer;
    const start = (subheader ?? header).line + 1;
    const end = isGlued(next) ? next.line + 1 : next.line;
    const lines = found.slice(start - opener.line, end - opener.line);
    if (isGlued(next)) lines[lines.length - 1] = lines[lines.length - 1].slice(0, next.column);
    const index = part.index ?? (role === 'proposal' ? 0 : role === 'base' ? bases.length : sides.length);
    const version = { lines, label, glued: isGlued(next) };
    if (role === 'side') sides[index] = version;
    else if (role === 'base') bases.push(version);
    else if (role === 'proposal') proposal = version;
    else addDiff(part, lines, start, next, sides, bases);
    if (header !== opener) markerLines.push(header.line);
    if (subheader) markerLines.push(subheader.line);
    sections.push({ role, index, header: header.line, start, end });
  });
  markerLines.push(closer.line);
  const standIn = layout.absent && (layout.absent === 'base' ? bases[0] : sides[1]);
  for (let index = 0; index < 2; index++)
    sides[index] ??= { lines: standIn?.lines.slice() ?? [], label: '', glued: false };

  const conflict: Conflict = {
    startLine: opener.line,
    endLine: closer.line,
    dialect: layout.dialect,
    ours: sides[0].lines,
    theirs: sides[1].lines,
    base: bases.length > 0 ? bases[0].lines : null,
    sides: sides.map((side) => side.lines),
    bases: bases.map((base) => base.lines),
    labels: labelsOf(layout, sides, bases, proposal),
    ambiguous,
    markerSize: opener.size,
    // An array grown by `push` has room for many more, which thousands of conflicts would keep.
    markerLines: markerLines.slice(),
    sections: sections.slice(),
    found,
  };
  if (proposal) conflict.proposal = proposal.lines;
  if (layout.unordered) conflict.unordered = true;
  if (ambiguous && closer.line === text.lastLine) conflict.endsText = true;
  if (closer.line === text.lastLine) addLineEnds(conflict, sides, bases, closer.line === text.lineCount - 1);
  return conflict;
}

function addDiff(
  part: Part,
  lines: string[],
  start: number,
  next: Marker,
  sides: SectionText[],
  bases: SectionText[],
): void {
  if (part.joint) {
    const { line, column } = part.joint;
    const joined = lines[line - start];
    lines.splice(line - start, 1, joined.slice(0, column), joined.slice(column));
  }
  const { base, side } = splitDiff(lines);
  const gluedPrefix = isGlued(next) ? lines[lines.length - 1][0] : undefined;
  sides.push({ lines: side, label: part.label, glued: gluedPrefix === ' ' || gluedPrefix === '+' });
  const glued = gluedPrefix === ' ' || gluedPrefix === '-' || part.joint !== undefined;
  bases.push({ lines: base, label: part.baseLabel ?? '', glued });
}

function labelsOf({ start, end }: Layout, sides: SectionText[], bases: SectionText[], proposal?: SectionText): Labels {
  const labels: Labels = {};
  if (sides.length === 2) {
    if (sides[0].label) labels.ours = sides[0].label;
    if (bases[0]?.label) labels.base = bases[0].label;
    if (sides[1].label) labels.theirs = sides[1].label;
  } else {
    if (sides.some(({ label }) => label)) labels.sides = sides.map(({ label }) => label);
    if (bases.some(({ label }) => label)) labels.bases = bases.map(({ label }) => label);
  }
  if (start) labels.start = start;
  if (end) labels.end = end;
  if (proposal?.label) labels.suggested = proposal.label;
  return labels;
}

function addLineEnds(
  conflict: Conflict,
  sides: SectionText[],
  bases: SectionText[],
  closerUnterminated: boolean,
): void {
  const noted = notedLineEnds(
    sides.map(({ label }) => label),
    bases.map(({ label }) => label),
  );
  const glued: Unterminated = { sides: sides.map((side) => side.glued), bases: bases.map((base) => base.glued) };
  if (noted) conflict.unterminated = noted;
  else if (glued.sides.includes(true) || glued.bases.includes(true)) conflict.unterminated = glued;
  if (noted && closerUnterminated) unpad(conflict, noted);
}
