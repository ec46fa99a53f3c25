import { MAX_READINGS } from '../limits';
import type { MarkedText } from '../markedText';
import { leadingRun, spell, type Marker } from '../marker';
import type { Problem } from '../problem';
import { missingCloser, missingSeparator, type ClosedBlock, type Layout, type Part } from './family';
import { characterBefore, gluedMarkers, isGlued, mayBeGlued } from './glued';

/** Openers that only git writes. It supplies a missing line end, so it glues no markers. */
const GIT_OPENER = /^(HEAD(:|$)|Updated upstream)/;
/** What Mercurial, Sapling, Subversion and Breezy call the base. */
const GLUED_BASE = /^(common ancestor|working copy parent|parent of |base\b|\.r\d|\.merge-left|BASE-REVISION)/;

/** Reads ours, an optional base and theirs: the layout that most tools share with git. */
export function readGit(block: ClosedBlock, text: MarkedText): Layout[] | Problem {
  const separators = separatorsOf(block, text);
  if (separators.length === 0) return missingSeparator(block, spell('=', block.opener.size));
  const baseMarkers = block.inner.filter((marker) => marker.sign === '|');
  let layouts = layoutsOf(block, baseMarkers, separators);
  if (baseMarkers.length === 0 && mayBeGlued(block, text)) layouts = withGluedBase(block, text, separators, layouts);
  return layouts.length > 1 && enclosesBlock(block, separators) ? missingCloser(block) : layouts;
}

/** The lines that could be the separator, likeliest first. */
function separatorsOf(block: ClosedBlock, text: MarkedText): Marker[] {
  const all = block.inner.filter((marker) => marker.sign === '=');
  let separators = all.filter((marker) => marker.label === '');
  if (mayBeGlued(block, text)) separators = separators.concat(gluedSeparators(block, text, separators.length === 0));
  // git's own checks allow text after a separator, though it writes none.
  if (separators.length === 0 && block.opener.label) separators = all.filter((marker) => !marker.label.endsWith('='));
  if (separators.length < 2) return separators;
  return separators
    .map((marker) => ({ marker, underlineScore: underlineScore(marker, text) }))
    .sort((a, b) => a.underlineScore - b.underlineScore)
    .map(({ marker }) => marker);
}

function gluedSeparators(block: ClosedBlock, text: MarkedText, needed: boolean): Marker[] {
  const byGit = GIT_OPENER.test(block.opener.label);
  if (byGit && !needed) return [];
  const glued = gluedMarkers(block, text, '=', false);
  return needed && !byGit ? glued : glued.filter((marker) => !endsRule(marker, text));
}

function endsRule(marker: Marker, text: MarkedText): boolean {
  return /[\s=]/.test(characterBefore(marker, text));
}

/** How much a line looks like a heading's underline or a comment rule. An underline is as long as its title. */
function underlineScore(marker: Marker, text: MarkedText): number {
  if (isGlued(marker)) return endsRule(marker, text) ? 4 : 0;
  const title = text.line(marker.line - 1);
  if (title === '' || leadingRun(title) === marker.size) return 0;
  return title.length === marker.size ? 3 : title.length < marker.size ? 2 : 1;
}

/** A base marker counts as content only if no separator follows it. */
function layoutsOf(block: ClosedBlock, baseMarkers: Marker[], separators: Marker[]): Layout[] {
  const layouts: Layout[] = [];
  for (const separator of separators) {
    for (const base of baseMarkers) {
      if (base.line >= separator.line || layouts.length === MAX_READINGS) break;
      layouts.push(layoutOf(block, separator, base));
    }
  }
  return layouts.length > 0 ? layouts : separators.slice(0, MAX_READINGS).map((marker) => layoutOf(block, marker));
}

function layoutOf({ opener, closer }: ClosedBlock, separator: Marker, base?: Marker): Layout {
  const ours: Part = { role: 'side', header: opener, label: opener.label };
  const theirs: Part = { role: 'side', header: separator, label: closer.label };
  if (!base) return { dialect: 'merge', parts: [ours, theirs] };
  return { dialect: 'diff3', parts: [ours, { role: 'base', header: base, label: base.label }, theirs] };
}

/** A glued base marker may also be a line of ours that mentions one, unless the block shows otherwise. */
function withGluedBase(block: ClosedBlock, text: MarkedText, separators: Marker[], plain: Layout[]): Layout[] {
  const otherGlue = isGlued(block.closer) || separators.every(isGlued);
  if (!otherGlue && GIT_OPENER.test(block.opener.label)) return plain;
  const baseMarkers = gluedMarkers(block, text, '|', true).filter(({ line }) => !text.line(line).startsWith('||'));
  const glued = layoutsOf(block, baseMarkers, separators);
  if (glued[0].dialect === 'merge') return plain;
  const sure = otherGlue || baseMarkers.every(({ label }) => GLUED_BASE.test(label));
  return sure ? glued : glued.concat(plain).slice(0, MAX_READINGS);
}

/** Separators on both sides of a whole conflict: one conflict lost its closer and a later one its opener. */
function enclosesBlock({ nested }: ClosedBlock, separators: Marker[]): boolean {
  const first = separators.reduce((least, { line }) => Math.min(least, line), Infinity);
  const last = separators.reduce((most, { line }) => Math.max(most, line), 0);
  return nested.some((line) => first < line && line < last);
}
