import type { Side } from '../markers/conflict';
import { BOM, type LineRange } from '../markers/lines';
import { Alignment } from './alignment';
import { diffFrom } from './diff';
import { Numbering } from './numbering';
import { within } from './regions';
import { type Steps, withoutPause } from './steps';
import { FileVersion } from './version';

/** How many lines above and below are compared, to decide where a base starts or ends. */
const SUPPORT = 8;
/** An inexact base is left out if it is this many lines longer than the sides, since it then says nothing about them. */
const MAX_SURPLUS = 500;

export type Places = Record<Side, LineRange>;

interface RecoveredBase {
  lines: string[];
  exact: boolean;
}

/** A common ancestor of both sides, which can say what stood where a conflict now stands. */
export class Ancestor {
  private readonly version: FileVersion;
  private readonly alignments: Partial<Record<Side, Alignment>> = {};
  private numbering?: Numbering;

  constructor(
    text: string,
    private readonly sides: Record<Side, FileVersion>,
  ) {
    this.version = new FileVersion(text);
  }

  /** Makes the diff to a side ahead of need. */
  *align(side: Side): Steps<Alignment> {
    this.numbering ??= new Numbering(this.version.tokens);
    yield;
    return (this.alignments[side] ??= new Alignment(yield* diffFrom(this.numbering, this.sides[side].tokens)));
  }

  /** How a side's lines match this ancestor's. */
  private alignment(side: Side): Alignment {
    return this.alignments[side] ?? withoutPause(this.align(side));
  }

  get unterminated(): boolean {
    return this.version.unterminated;
  }

  /** Lines of this ancestor as a section beside these sides: with its byte order mark, if the sides show one. */
  asSection(lines: string[], sides: readonly string[][]): string[] {
    const marked = this.version.bom && lines.length > 0 && sides.some((side) => side[0]?.startsWith(BOM));
    return marked ? lines.with(0, BOM + lines[0]) : lines;
  }

  /** Whether ours and theirs, at these places, replace the same part of this ancestor. */
  connects(places: Places): boolean {
    const { start, end } = this.overlap(places);
    return start <= end;
  }

  /** A block that git or Mercurial trimmed or split is a fragment of a change, and has no exact base of its own. */
  recover(places: Places): RecoveredBase | undefined {
    const { start, end } = this.extent(places);
    const whole = (side: Side): boolean => {
      const own = this.alignment(side).back(places[side]);
      return own.start === start && own.end === end && !this.alignment(side).cuts(places[side]);
    };
    // Where both sides only added lines the base is empty, however the tool cut the conflict. That does not hold if a
    // side is empty: the tool has then moved its lines out of the conflict.
    const bothAdded = start === end && this.connects(places) && size(places.ours) > 0 && size(places.theirs) > 0;
    const exact = bothAdded || (whole('ours') && whole('theirs'));
    if (!exact && end - start > size(places.ours) + size(places.theirs) + MAX_SURPLUS) return undefined;
    return { lines: this.version.lines.slice(start, end), exact };
  }

  /** The lines of a side, if it has not changed them since this ancestor. */
  unchanged(side: Side, places: Places): string[] | undefined {
    const range = this.alignment(side).back(places[side]);
    const lines = within(this.sides[side].lines, places[side]);
    return size(range) === lines.length && this.version.rangeAt(range.start, lines) ? lines : undefined;
  }

  /** Whether this ancestor has exactly these lines between the line above the conflict and the line below it. */
  surrounds(base: readonly string[], places: Places): boolean {
    const { lines } = this.version;
    const before = this.sides.ours.lines[places.ours.start - 1];
    const after = this.sides.ours.lines[places.ours.end];
    return this.startsOf(base, places).some(
      (start) => lines[start - 1] === before && lines[start + base.length] === after,
    );
  }

  /** Whether this ancestor has these lines where the conflict is. */
  holds(base: readonly string[], places: Places): boolean {
    return this.startsOf(base, places).length > 0;
  }

  private startsOf(base: readonly string[], places: Places): number[] {
    return [this.alignment('ours').back(places.ours), this.alignment('theirs').back(places.theirs)]
      .flatMap(({ start, end }) => [start, end - base.length])
      .filter((start) => this.version.rangeAt(start, base));
  }

  /**
   * Where a side rewrote much, its diff may match a blank line or a brace differently from the tool's. Where the
   * sides disagree about an edge, the one that has more of the ancestor's lines around it is believed.
   */
  private extent(places: Places): LineRange {
    const overlap = this.overlap(places);
    const [ours, theirs] = (['ours', 'theirs'] as const).map((side) => {
      const range = this.alignment(side).back(places[side]);
      const support = {
        start: this.support(side, places[side].start - 1, range.start - 1, -1),
        end: this.support(side, places[side].end, range.end, 1),
      };
      return { range, support, total: support.start + support.end };
    });
    const [start, end] = (['start', 'end'] as const).map((edge) => {
      const lead = ours.support[edge] - theirs.support[edge];
      return lead === 0 ? overlap[edge] : (lead > 0 ? ours : theirs).range[edge];
    });
    return start <= end ? { start, end } : (ours.total > theirs.total ? ours : theirs).range;
  }

  /** How many lines agree around the line next to a conflict, if that one does. */
  private support(side: Side, inSide: number, inAncestor: number, outwards: number): number {
    const agrees = (offset: number): boolean =>
      this.sides[side].lines[inSide + offset] === this.version.lines[inAncestor + offset];
    if (!agrees(0)) return 0;
    let count = 0;
    for (let distance = 0; distance < SUPPORT; distance++) {
      count += Number(agrees(distance * outwards)) + Number(agrees(-(distance + 1) * outwards));
    }
    return count;
  }

  private overlap(places: Places): LineRange {
    const ours = this.alignment('ours').back(places.ours);
    const theirs = this.alignment('theirs').back(places.theirs);
    return { start: Math.max(ours.start, theirs.start), end: Math.min(ours.end, theirs.end) };
  }
}

function size({ start, end }: LineRange): number {
  return end - start;
}
