import { MAX_READINGS } from '../limits';
import type { MarkedText } from '../markedText';
import { spell, type Marker } from '../marker';
import type { Problem } from '../problem';
import { firstUnprefixed, hasPrefix } from './diffLines';
import { missingSeparator, type ClosedBlock, type Layout, type Part } from './family';
import { gluedMarker, gluedMarkers, isGlued, mayBeGlued } from './glued';

// With its prefix a line of the diff can look like a header, so headers are known by their position.

export function isMergediff(block: ClosedBlock, text: MarkedText): boolean {
  const [first] = block.inner;
  if (block.opener.label !== '' || first?.line !== block.opener.line + 1) return false;
  if (first.sign === '=') return first.label !== '' || diffParts(block, text).length > 0;
  return first.sign === '-' && block.inner[1]?.sign === '+' && block.inner[1].line === first.line + 1;
}

export function readMergediff(block: ClosedBlock, text: MarkedText): Layout[] | Problem {
  const readings = block.inner[0].sign === '-' ? diffFirst(block, text) : snapshotFirst(block, text);
  if (!Array.isArray(readings)) return readings;
  const glued = mayBeGlued(block, text);
  return readings
    .slice(0, MAX_READINGS)
    .flatMap((parts) => (glued ? withJoints(parts, block.closer, text) : [parts]))
    .slice(0, MAX_READINGS)
    .map((parts) => ({ dialect: 'mergediff', parts }));
}

function diffFirst(block: ClosedBlock, text: MarkedText): Part[][] | Problem {
  const [minus, plus] = block.inner;
  const end = firstUnprefixed(text, plus.line + 1, block.closer.line);
  const separator = block.inner.find(({ sign }) => sign === '=');
  const glued = mayBeGlued(block, text) && separator?.line !== end ? gluedMarkers(block, text, '=', true) : [];
  const headers = separator?.line === end ? [separator] : glued.filter(({ line }) => plus.line < line && line < end);
  if (headers.length > 0) return headers.map((header) => [diffPart(minus, plus), snapshotPart(header)]);
  return separator ? { line: end, kind: 'missing-prefix' } : missingSeparator(block, spell('=', block.opener.size));
}

function snapshotFirst(block: ClosedBlock, text: MarkedText): Part[][] | Problem {
  const diffs = diffParts(block, text);
  if (diffs.length === 0) return missingSeparator(block, spell('-', block.opener.size));
  let unprefixed = block.closer.line - (isGlued(block.closer) ? 0 : 1);
  while (hasPrefix(text.line(unprefixed))) unprefixed--;
  const valid = diffs.filter(({ header }) => header.line >= unprefixed);
  if (valid.length === 0) return { line: unprefixed, kind: 'missing-prefix' };
  return valid.map((diff) => [snapshotPart(block.inner[0]), diff]);
}

/** Every pair of lines after the first header that could head a diff. */
function diffParts(block: ClosedBlock, text: MarkedText): Part[] {
  const glued = mayBeGlued(block, text);
  return block.inner.flatMap((plus, at) => {
    if (plus.sign !== '+' || plus.line < block.opener.line + 3) return [];
    const previous = block.inner[at - 1];
    if (previous.sign === '-' && previous.line === plus.line - 1) return [diffPart(previous, plus)];
    const minus = glued ? gluedMarker(text, plus.line - 1, '-', true) : undefined;
    return minus ? [diffPart(minus, plus)] : [];
  });
}

function diffPart(minus: Marker, plus: Marker): Part {
  return { role: 'diff', header: minus, subheader: plus, label: plus.label, baseLabel: minus.label };
}

function snapshotPart(header: Marker): Part {
  return { role: 'side', header, label: header.label };
}

/** A base without a final line end turns `-old` and `+new` into `-old+new`, which could as well be one line. */
function withJoints(parts: Part[], closer: Marker, text: MarkedText): Part[][] {
  const position = parts[0].role === 'diff' ? 0 : 1;
  const diff = parts[position];
  const next = position === 0 ? parts[1].header : closer;
  const last = isGlued(next) ? next.line : next.line - 1;
  let line = last;
  while (line > diff.header.line + 1 && text.line(line).startsWith('+')) line--;
  const removed = text.line(line).slice(0, line === next.line ? next.column : undefined);
  if (!removed.startsWith('-')) return [parts];
  const joined: Part[][] = [];
  let column = removed.indexOf('+', 2);
  for (; column > 0 && joined.length < MAX_READINGS; column = removed.indexOf('+', column + 1)) {
    if (removed[column - 1] !== ' ') joined.push(parts.with(position, { ...diff, joint: { line, column } }));
  }
  const likely = line === last || isGlued(closer) || isGlued(parts[1].header);
  return likely ? [...joined, parts] : [parts, ...joined];
}
