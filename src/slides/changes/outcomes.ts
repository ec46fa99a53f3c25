// What became of each change of one side in a text.
import { sameLines } from '../../markers/lines';
import { withoutPause } from '../../merge/steps';
import { hasWords } from '../../merge/words';
import { lazy } from '../once';
import { isBlank } from '../text/shape';
import { tokensOf } from '../text/tokens';
import { holdsEdit, holdsEditUnaltered, type LineVersions, wholeTokens } from './holdsEdit';
import { layoutReader, type Surroundings } from './layout';
import { byLine, type LineChange, lineChanges, withoutSpace } from './lineChanges';
import { LineCounts } from './lineCounts';
import { overtakenLines } from './lowerVersion';
import { displacedLines, mayStandAnywhere } from './order';
import { piecesOf } from './pieces';
import { baseOf, type Sides } from './sideChanges';

/** Why a drop loses nothing of substance. */
export type Harmless = 'layout' | 'lower version' | 'already there';
/** `dropped` is a real loss. */
export type Verdict = 'kept' | 'dropped' | Harmless;

export interface FirstLoss {
  /** New text is missing, removed text is back, a line is in another place, or white space with meaning differs. */
  kind: 'missing' | 'back' | 'order' | 'spacing';
  /** The words or the line. */
  text: string;
}

export type Outcome = Exclude<Verdict, 'dropped'> | FirstLoss;

const squeezed = (lines: string[]): string => withoutSpace(lines.join(''));
const lossOf = (kind: FirstLoss['kind'], lines: string[]): FirstLoss => ({
  kind,
  text: lines.map((line) => line.trim()).join(' '),
});

/** Names the words that an edit brought and `now` lacks, or else those that it removed. */
function lostWords([before, after, now]: LineVersions): FirstLoss {
  if (squeezed(before) === squeezed(after) || squeezed(after) === squeezed(now)) return lossOf('spacing', after);
  const pieces = before.length > 0 ? piecesOf(before, after) : [];
  const [added, removed] = ['added', 'removed'].map((kind) => pieces.filter((piece) => piece.kind === kind));
  const missing = added.find(({ text }) => !squeezed(now).includes(withoutSpace(text)));
  const piece = missing ?? (now.length > 0 ? removed.at(0) : undefined);
  // A mark of punctuation alone would not say where it belongs.
  return piece && hasWords(piece.text) ? lossOf(missing ? 'missing' : 'back', [piece.text]) : lossOf('missing', after);
}

/** The added or the removed lines, without their white space. */
function keysOf(changes: LineChange[], kind: 'added' | 'removed'): Set<string> {
  return new Set(changes.flatMap((each) => (each.kind === kind ? squeezed([...each.before, ...each.after]) : [])));
}

/** A text, held against the changes of one side. */
class Comparison {
  private readonly side: string[];
  private readonly base: string[];
  private readonly counts: LineCounts;
  private readonly addedByOthers: Set<string>;
  /** The lines of the base and the other sides. A line of the text that is none of them was merged or typed. */
  private readonly foreign: Set<string>;
  private readonly displaced: Set<string>;
  /** What became of each line of the side. */
  private readonly sideFates: LineChange[];
  /** The lines of the text that match none of the side's. */
  private readonly unmatched: Set<string>;

  constructor(
    private readonly conflict: Sides,
    private readonly changes: LineChange[][],
    private readonly index: number,
    private readonly text: string[],
    private readonly surroundings: Surroundings,
  ) {
    [this.side, this.base] = [conflict.sides[index], baseOf(conflict, index)];
    this.counts = new LineCounts(conflict, index, text, withoutSpace);
    const others = changes.toSpliced(index, 1).flat();
    this.addedByOthers = keysOf(others, 'added');
    this.foreign = new Set([...this.base, ...others.flatMap(({ after }) => after)]);
    const movedByOthers = [...keysOf(others, 'removed')].filter((key) => this.addedByOthers.has(key));
    this.displaced = displacedLines(this.side, text, new Set(movedByOthers));
    const fromSide = withoutPause(lineChanges(this.side, text));
    this.sideFates = byLine(fromSide, 'before');
    this.unmatched = new Set(
      fromSide.flatMap(({ kind, after }) => (kind === 'added' || kind === 'edited' ? after : [])),
    );
  }

  /** What became of each line of the base. */
  private readonly baseFates = lazy((): LineChange[] => {
    const { conflict, text, base } = this;
    const known = this.changes.find((_, at) => baseOf(conflict, at) === base && sameLines(conflict.sides[at], text));
    return byLine(known ?? withoutPause(lineChanges(base, text)), 'before');
  });
  private readonly sideKeys = lazy(() => new Set(this.side.map(withoutSpace)));
  private readonly changeOfLine = lazy(() => byLine(this.changes[this.index], 'after'));
  private readonly overtaken = lazy(() => overtakenLines(this.base, this.side, this.text, this.surroundings.path));
  private readonly readers = lazy(() =>
    [this.base, this.side, this.text].map((lines) => layoutReader(lines, this.surroundings)),
  );
  /** Words that the other sides did away with, as by a rename. A merged line need not keep them. */
  private readonly retired = lazy(() => {
    const remaining = new Set(wholeTokens(this.conflict.sides.toSpliced(this.index, 1).flat()));
    return new Set(wholeTokens(this.base).filter((word) => !remaining.has(word)));
  });

  /** `baseLine` and `line` are where the change starts in the base and in the side. */
  outcomeOf(change: LineChange, baseLine: number, line: number): Outcome {
    const { kind, before, after } = change;
    if ([...before, ...after].every(isBlank)) return this.ofBlankLine(change, line);
    const outcome = kind === 'removed' ? this.ofRemoval(change, baseLine) : this.ofNewText(change, baseLine, line);
    // Joining two sides keeps a side's new line, and brings back the one that it replaced.
    const back = before.find((old) => !isBlank(old) && this.counts.hasExtra(old));
    return back !== undefined && outcome === 'kept' ? lossOf('back', [back]) : outcome;
  }

  private ofBlankLine({ kind, before, after }: LineChange, line: number): Outcome {
    const isCounted = kind === 'removed' ? !this.counts.hasExtra(before[0]) : !this.counts.lacks(after[0]);
    if (isCounted && (kind !== 'spacing' || this.sideFates[line].kind !== 'spacing')) return 'kept';
    return this.holdsSpacing([before, after, before]) ? 'layout' : lossOf('spacing', []);
  }

  /** A removed line may also come back as the other side edited it. One that was moved is judged in its new place. */
  private ofRemoval({ before }: LineChange, baseLine: number): Outcome {
    if (this.sideKeys().has(squeezed(before))) return 'kept';
    const isBack = (line: string): boolean =>
      this.unmatched.has(line) && hasWords(line) && !this.addedByOthers.has(withoutSpace(line));
    const back = this.nowOfBase(baseLine, 1).find(isBack);
    return back === undefined ? 'kept' : lossOf('back', [back]);
  }

  private ofNewText({ kind, before, after }: LineChange, baseLine: number, line: number): Outcome {
    if (kind === 'added' && this.displaced.has(squeezed(after))) {
      return mayStandAnywhere(after) ? 'already there' : lossOf('order', after);
    }
    const fates = [...new Set(this.sideFates.slice(line, line + after.length))];
    const isInPlace = fates.every((fate) => fate.kind === 'same');
    // A lone bracket is matched with others by chance, so only its count tells.
    const isElsewhere = after.every((each) => this.unmatched.has(each));
    const isBracket = kind === 'added' && fates[0].kind === 'removed' && !hasWords(after[0]);
    if ((isInPlace || isElsewhere || isBracket) && !after.some((each) => this.counts.lacks(each))) return 'kept';
    // With no base, a lower version may be a deliberate step back.
    if (this.conflict.base && after.length === 1 && this.overtaken().has(line)) return 'lower version';

    // Where the text wraps its lines differently, all the lines that it joins are compared as one.
    const joined = [...new Set(this.changeOfLine().filter((_, at) => fates.includes(this.sideFates[at])))];
    const now = isInPlace ? [] : fates.flatMap((fate) => fate.after);
    return (
      this.ofEdit([joined.flatMap((each) => each.before), joined.flatMap((each) => each.after), now]) ??
      (kind === 'added' ? undefined : this.ofEdit([before, after, this.nowOfBase(baseLine, before.length)])) ??
      lostWords([before, after, now])
    );
  }

  /** What the text has for these lines of the base. */
  private nowOfBase(start: number, count: number): string[] {
    return [...new Set(this.baseFates().slice(start, start + count))].flatMap(({ after }) => after);
  }

  /** Undefined where `now` lacks something of substance. */
  private ofEdit(versions: LineVersions): Outcome | undefined {
    const [before, after, now] = versions;
    const isMerged = now.some((line) => !this.foreign.has(line));
    if (squeezed(before) === squeezed(after)) {
      if (isMerged && holdsEdit(versions.map(tokensOf) as LineVersions)) return 'kept';
      return this.holdsSpacing(versions) ? 'layout' : undefined;
    }
    if (now.length === 0) return undefined;
    const words = versions.map(wholeTokens) as LineVersions;
    if (isMerged) {
      const current = words.map((all) => all.filter((word) => !this.retired().has(word))) as LineVersions;
      return holdsEdit(words) || (current[1].length < words[1].length && holdsEdit(current)) ? 'kept' : undefined;
    }
    if (!holdsEdit(words) || !this.holdsSpacing(versions)) return undefined;
    if (squeezed(after) === squeezed(now)) return 'layout';
    return holdsEditUnaltered(versions) ? 'already there' : undefined;
  }

  /** Whether the edit is still there when the white space that has meaning counts as words. */
  private holdsSpacing(versions: LineVersions): boolean {
    return holdsEdit(versions.map((lines, at) => this.readers()[at](lines)) as LineVersions);
  }
}

/** One outcome for each change of the side with this index; undefined for an unchanged line. Each is worked out when asked for. */
export function outcomes(
  conflict: Sides,
  changes: LineChange[][],
  index: number,
  text: string[],
  surroundings: Surroundings,
): (() => Outcome | undefined)[] {
  const isSide = sameLines(conflict.sides[index], text);
  const comparison = lazy(() => new Comparison(conflict, changes, index, text, surroundings));
  let [baseLine, line] = [0, 0];
  return changes[index].map((change) => {
    const start = [baseLine, line] as const;
    baseLine += change.before.length;
    line += change.after.length;
    if (change.kind === 'same') return () => undefined;
    return lazy(() => (isSide ? 'kept' : comparison().outcomeOf(change, ...start)));
  });
}
