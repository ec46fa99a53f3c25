// What became of each change of one side in a text.
import { sameLines } from '../../markers/lines';
import { withoutPause } from '../../merge/steps';
import { hasWords } from '../../merge/words';
import { lazy } from '../once';
import { isBlank, isImport } from '../text/shape';
import { tally } from '../text/tally';
import { holdsEdit, holdsEditUnaltered, type Stages, wordsAndMarks } from './holdsEdit';
import { layoutReader, type Surroundings } from './layout';
import { byLine, followNeighbours, type LineChange, lineChanges, withoutSpace } from './lineChanges';
import { LineCounts } from './lineCounts';
import { withHigherVersions } from './lowerVersion';
import { piecesOf } from './pieces';
import { baseOf, type SideChange, type Sides } from './sideChanges';

/** Why a drop loses nothing of substance. */
export type Harmless = 'layout' | 'lower version' | 'already there';
/** `dropped` is a real loss. */
export type Verdict = 'kept' | 'dropped' | Harmless;

export interface Loss {
  /** New text is missing, removed text is back, a line is in another place, or white space with meaning differs. */
  kind: 'missing' | 'back' | 'order' | 'spacing';
  /** The words or the line. */
  text: string;
}

export type Outcome = Exclude<Verdict, 'dropped'> | Loss;

const squeezed = (lines: string[]): string => withoutSpace(lines.join(''));
const lossOf = (kind: Loss['kind'], lines: string[]): Loss => ({
  kind,
  text: lines.map((line) => line.trim()).join(' '),
});

/** Names the words that an edit brought and `now` lacks, or else those that it removed. */
function lostWords([before, after, now]: Stages): Loss {
  if (squeezed(before) === squeezed(after) || squeezed(after) === squeezed(now)) return lossOf('spacing', after);
  const pieces = before.length > 0 ? piecesOf(before, after) : [];
  const [added, removed] = ['added', 'removed'].map((kind) => pieces.filter((piece) => piece.kind === kind));
  const missing = added.find(({ text }) => !squeezed(now).includes(withoutSpace(text)));
  const piece = missing ?? (now.length > 0 ? removed.at(0) : undefined);
  // A mark of punctuation alone would not say where it belongs.
  return piece && hasWords(piece.text) ? lossOf(missing ? 'missing' : 'back', [piece.text]) : lossOf('missing', after);
}

/** The lines that `text` has on the other side of some line than `side` has. Only lines that occur once can tell. */
function displacedLines(side: string[], text: string[], movedByOthers: Set<string>): Set<string> {
  const [own, found] = [side, text].map((lines) => lines.map(withoutSpace));
  const [inSide, inText] = [own, found].map(tally);
  const telling = own.filter((key) => inSide.get(key) === 1 && inText.get(key) === 1 && hasWords(key));
  const places = new Map(found.map((key, at) => [key, at]));
  const displaced = new Set<string>();
  for (const direction of [1, -1]) {
    let furthest = -Infinity;
    for (const key of direction > 0 ? telling : telling.toReversed()) {
      const place = direction * (places.get(key) ?? 0);
      if (place < furthest) displaced.add(key);
      else if (!movedByOthers.has(key)) furthest = place;
    }
  }
  return displaced;
}

function keysOf(changes: LineChange[], kind: LineChange['kind']): Set<string> {
  return new Set(changes.flatMap((each) => (each.kind === kind ? squeezed([...each.before, ...each.after]) : [])));
}

/** One outcome for each change of the side with this index; undefined for an unchanged line. */
export function outcomes(
  conflict: Sides,
  sides: SideChange[][],
  index: number,
  text: string[],
  surroundings: Surroundings,
): (Outcome | undefined)[] {
  const [changes, side, base] = [sides[index], conflict.sides[index], baseOf(conflict, index)];
  if (sameLines(side, text)) return changes.map(({ kind }) => (kind === 'same' ? undefined : 'kept'));

  const others = sides.filter((_, at) => at !== index).flat();
  const othersLines = new Set(others.flatMap(({ after }) => after));
  const [addedByOthers, removedByOthers] = [keysOf(others, 'added'), keysOf(others, 'removed')];
  const counts = new LineCounts(conflict, index, text, withoutSpace);
  const displaced = displacedLines(side, text, new Set([...addedByOthers].filter((key) => removedByOthers.has(key))));
  const fromSide = withoutPause(lineChanges(side, text));
  const [sideFates, changeAt] = [byLine(fromSide, 'before'), byLine(changes, 'after')];
  const baseFates = lazy(() => byLine(withoutPause(lineChanges(base, text)), 'before'));
  /** The lines of the text that match none of the side's. */
  const unmatched = new Set(
    fromSide.flatMap(({ kind, after }) => (kind === 'added' || kind === 'edited' ? after : [])),
  );
  const readers = lazy(() => [base, side, text].map((lines) => layoutReader(lines, surroundings)));
  const holdsMeaning = (stages: Stages): boolean =>
    holdsEdit(stages.map((lines, at) => readers()[at](lines)) as Stages);
  /** Words that another side did away with, as by a rename. A merged line need not keep them. */
  const retired = lazy(() => {
    const remaining = new Set(wordsAndMarks([...othersLines]));
    return new Set(wordsAndMarks(base).filter((word) => !remaining.has(word)));
  });

  /** Undefined where `now` does not have the edit. */
  function compare(stages: Stages): Outcome | undefined {
    const [before, after, now] = stages;
    const isMerged = now.some((line) => !othersLines.has(line) && !base.includes(line));
    if (squeezed(before) === squeezed(after)) {
      if (isMerged && holdsEdit(stages.map((lines) => [...lines.join('\n')]) as Stages)) return 'kept';
      return holdsMeaning(stages) ? 'layout' : undefined;
    }
    if (now.length === 0) return undefined;
    const raised = conflict.base ? withHigherVersions(stages, surroundings.path) : undefined;
    if (raised) return holdsEdit([before, raised, now].map(wordsAndMarks) as Stages) ? 'lower version' : undefined;
    const words = stages.map(wordsAndMarks) as Stages;
    if (isMerged) {
      const replaced = words.map((all) => all.filter((word) => !retired().has(word))) as Stages;
      const isRenamed = replaced[1].length < words[1].length && holdsEdit(replaced);
      return holdsEdit(words) || isRenamed ? 'kept' : undefined;
    }
    if (!holdsEdit(words) || !holdsMeaning(stages)) return undefined;
    if (squeezed(after) === squeezed(now)) return 'layout';
    return holdsEditUnaltered(stages) ? 'already there' : undefined;
  }

  function ofBlankLine({ kind, before, after, line }: SideChange): Outcome {
    const isKept = kind === 'removed' ? !counts.hasBack(before[0]) : !counts.lacks(after[0]);
    if (isKept && (kind !== 'spacing' || sideFates[line].kind !== 'spacing')) return 'kept';
    return holdsMeaning([before, after, before]) ? 'layout' : { kind: 'spacing', text: '' };
  }

  function ofRemoval({ before, rival }: SideChange, baseLine: number): Outcome {
    const edited = baseFates()[baseLine].after.filter((line) => !addedByOthers.has(withoutSpace(line)));
    const back = [...(rival ?? []), ...edited].filter((line) => unmatched.has(line) && hasWords(line));
    // A line that the side moved is judged in its new place.
    const stays = side.some((line) => withoutSpace(line) === squeezed(before));
    return back.length > 0 && !stays ? lossOf('back', back.slice(0, 1)) : 'kept';
  }

  function ofNewText(change: SideChange, baseLine: number): Outcome {
    const { kind, before, after, line } = change;
    const key = squeezed(after);
    if (kind === 'added' && displaced.has(key)) {
      return isImport(after[0]) && !keysOf(changes, 'removed').has(key) ? 'already there' : lossOf('order', after);
    }
    const fates = [...new Set(sideFates.slice(line, line + after.length))];
    const isThere = fates.every((fate) => fate.kind === 'same') || after.every((each) => unmatched.has(each));
    if (isThere && !after.some((each) => counts.lacks(each))) return 'kept';

    // Where the text wraps its lines differently, all the lines that it joins are compared as one.
    const joined = [...new Set(changeAt.filter((_, at) => fates.includes(sideFates[at])))];
    const now = fates.flatMap((fate) => (fate.kind === 'same' && fates.length === 1 ? [] : fate.after));
    const tries: Stages[] = [[joined.flatMap((each) => each.before), joined.flatMap((each) => each.after), now]];
    if (kind !== 'added') tries.push([before, after, baseFates()[baseLine].after]);
    if (!hasWords(key) && kind === 'added' && !counts.lacks(after[0]) && now.length === 0) return 'kept';
    for (const stages of tries) {
      const outcome = compare(stages);
      if (outcome) return outcome;
    }
    return lostWords([before, after, now]);
  }

  let baseLine = 0;
  const found = changes.map((change): Outcome | undefined => {
    const { kind, before, after } = change;
    const first = baseLine;
    baseLine += before.length;
    if (kind === 'same') return undefined;
    if ([...before, ...after].every(isBlank)) return ofBlankLine(change);
    const outcome = kind === 'removed' ? ofRemoval(change, first) : ofNewText(change, first);
    const back = before.filter((line) => !isBlank(line) && counts.hasBack(line));
    const isBack = back.length > 0 && (kind === 'removed' || outcome === 'kept');
    return isBack ? lossOf('back', back.slice(0, 1)) : outcome;
  });
  const followed = followNeighbours(changes, found);
  return found.map((outcome, at) => (typeof followed[at] === 'object' ? followed[at] : outcome));
}
