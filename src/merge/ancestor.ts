import type { Side } from '../markers/conflict';
import { type LineRange, sameLines } from '../markers/lines';
import { Alignment } from './alignment';
import { diffFrom } from './diff';
import { within } from './regions';
import { Version } from './version';

export type Places = Record<Side, LineRange>;

export interface RecoveredBase {
  lines: string[];
  exact: boolean;
}

/** A common ancestor of both sides, which can say what stood where a conflict now stands. */
export class Ancestor {
  private readonly version: Version;
  private readonly sides: Record<Side, Version>;
  private readonly alignments: Record<Side, Alignment>;

  constructor(text: string, sides: Record<Side, Version>) {
    this.version = new Version(text);
    this.sides = sides;
    const diffTo = diffFrom(this.version.tokens);
    this.alignments = {
      ours: new Alignment(diffTo(sides.ours.tokens)),
      theirs: new Alignment(diffTo(sides.theirs.tokens)),
    };
  }

  get unterminated(): boolean {
    return this.version.unterminated;
  }

  /** Both places come from one part of this ancestor. */
  connects(places: Places): boolean {
    const { start, end } = this.overlap(places);
    return start <= end;
  }

  /** A block that git or Mercurial trimmed or split is a fragment of a change, and has no exact base of its own. */
  recover(places: Places): RecoveredBase {
    const { start, end } = this.overlap(places);
    const lines = this.version.lines.slice(Math.min(start, end), Math.max(start, end));
    const whole = (side: Side): boolean => {
      const own = this.alignments[side].back(places[side]);
      return own.start === start && own.end === end && !this.alignments[side].cuts(places[side]);
    };
    // Any part of what both sides added replaces nothing. An empty side, though, is then only what trimming left.
    const bothAdded = start === end && places.ours.end > places.ours.start && places.theirs.end > places.theirs.start;
    return { lines, exact: bothAdded || (whole('ours') && whole('theirs')) };
  }

  /** The lines of a side, if it has not changed them since this ancestor. */
  unchanged(side: Side, places: Places): string[] | undefined {
    const lines = within(this.version.lines, this.alignments[side].back(places[side]));
    return sameLines(lines, within(this.sides[side].lines, places[side])) ? lines : undefined;
  }

  /** The lines occur here, between the two lines that surround the conflict. An over-wide base does not. */
  surrounds(base: readonly string[], places: Places): boolean {
    const { lines } = this.version;
    const before = this.sides.ours.lines[places.ours.start - 1];
    const after = this.sides.ours.lines[places.ours.end];
    return this.startsOf(base, places).some(
      (start) => lines[start - 1] === before && lines[start + base.length] === after,
    );
  }

  /** The lines occur here, at the conflict. */
  holds(base: readonly string[], places: Places): boolean {
    return this.startsOf(base, places).length > 0;
  }

  private startsOf(base: readonly string[], places: Places): number[] {
    return [this.alignments.ours.back(places.ours), this.alignments.theirs.back(places.theirs)]
      .flatMap(({ start, end }) => [start, end - base.length])
      .filter((start) => this.version.rangeAt(start, base));
  }

  private overlap(places: Places): LineRange {
    const ours = this.alignments.ours.back(places.ours);
    const theirs = this.alignments.theirs.back(places.theirs);
    return { start: Math.max(ours.start, theirs.start), end: Math.min(ours.end, theirs.end) };
  }
}
