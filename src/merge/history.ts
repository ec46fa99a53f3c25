import { lineAfter, type Conflict, type Labels, type Side } from '../markers/conflict';
import type { LineRange, LineSource } from '../markers/lines';
import { readings } from '../markers/readings';
import { analyzeMarkers, type ConflictAnalysis, type Versions } from './analysis';
import { Ancestor, type Places } from './ancestor';
import { bid, winnerOf } from './bids';
import { findResolved } from './bringBack';
import { Locator, type Reach } from './locate';
import { outlineVersions } from './outline';
import { printer } from './printer';
import { lengthOf } from './projection';
import type { Steps } from './steps';
import { plainLines, FileVersion } from './version';

/** What the versions that were merged say about the conflicts of one working file. */
export class FileHistory {
  private readonly sides: Record<Side, FileVersion>;
  private readonly base: Ancestor;
  private readonly ancestors: { name: string; ancestor: Ancestor }[];
  private readonly locator: Locator;
  private exchanged?: FileHistory;

  constructor(private readonly versions: Versions) {
    const { base, ours, theirs, ancestors = [] } = versions;
    this.sides = { ours: new FileVersion(ours), theirs: new FileVersion(theirs) };
    this.base = new Ancestor(base, this.sides);
    this.ancestors =
      ancestors.length > 1
        ? ancestors.map(({ name, text }) => ({ name, ancestor: new Ancestor(text, this.sides) }))
        : [];
    this.locator = new Locator(this.sides, this.base);
  }

  /**
   * `text` is the working file with the conflict in it. Give all conflicts of one state of the file the same `text`
   * object, and a changed file a new one: conflicts that look alike share one pass over it.
   */
  analyze(conflict: Conflict, text: LineSource, reach: Reach = 'whole file'): ConflictAnalysis {
    if (conflict.sides.length !== 2 || conflict.unordered) return analyzeMarkers(conflict);
    const analysis = this.analyzeAsWritten(conflict, text, reach);
    if (analysis) return analysis;
    // The first look for swapped sides reads both whole files, which is too slow for `nearby`.
    if (reach === 'nearby' && !this.exchanged) return analyzeMarkers(conflict);
    // The user may have swapped the sides of the conflict. Ours then stands in their version, so `places` is left out.
    this.exchanged ??= new FileHistory({ ...this.versions, ours: this.versions.theirs, theirs: this.versions.ours });
    const reversed = this.exchanged.analyzeAsWritten(conflict, text, reach);
    delete reversed?.places;
    return reversed ?? analyzeMarkers(conflict);
  }

  /** The markers of the already resolved conflict at a line, and the working lines that they would replace. */
  conflictAt(
    line: number,
    text: LineSource,
    labels: Labels = {},
    markerSize?: number,
  ): { range: LineRange; lines: string[] } | undefined {
    const found = findResolved(outlineVersions(this.versions, { ignoreLineEnds: true }), line, text, markerSize);
    if (!found) return undefined;
    const print = printer([found.sections], { style: 'diff3', labels, markerSize });
    return { range: found.range, lines: print(found.sections) };
  }

  /** Does the work that the first analysis would do, in steps, for a caller that must not block for all of it at once. */
  *prepareInSteps(): Steps {
    const { sides, base, ancestors } = this;
    for (const side of ['ours', 'theirs'] as const) {
      yield;
      sides[side].placesOf('');
      for (const ancestor of [base, ...ancestors.map((each) => each.ancestor)]) {
        yield;
        yield* ancestor.align(side);
      }
    }
  }

  private analyzeAsWritten(conflict: Conflict, text: LineSource, reach: Reach): ConflictAnalysis | undefined {
    const found = this.findReading(conflict, text, reach);
    if (!found) return undefined;
    const { sides, base, ancestors } = this;
    const { places } = found;
    const reading = { ...found.reading };

    const recovered = reading.base ? undefined : base.recover(places);
    const exactBase = reading.base ? base.surrounds(plainLines(reading.base), places) : (recovered?.exact ?? false);
    if (recovered) {
      reading.base = base.asSection(recovered.lines, reading.sides);
      reading.bases = [reading.base];
    }

    const ends = { sides: [sides.ours.unterminated, sides.theirs.unterminated], bases: [base.unterminated] };
    const endsFile = lineAfter(reading) >= lengthOf(text) && places.ours.end === sides.ours.lines.length;
    if (endsFile && [...ends.sides, ...ends.bases].includes(true))
      reading.unterminated = { ...reading.unterminated, ...ends };

    const bids = ancestors.flatMap(({ name, ancestor }) => bid(name, ancestor, places, reading.sides) ?? []);
    const winner = winnerOf(bids);
    return { conflict: reading, exactBase, places, bids, ...(winner && { winner }) };
  }

  /** The one reading of the conflict that agrees with the versions. */
  private findReading(
    conflict: Conflict,
    text: LineSource,
    reach: Reach,
  ): { reading: Conflict; places: Places } | undefined {
    const { locator, base } = this;
    let fitting = readings(conflict).flatMap((reading) => {
      const location = locator.locate(reading, text, reach);
      return location ? [{ reading, ...location }] : [];
    });
    if (fitting.length > 1) fitting = fitting.filter(({ touchesContext }) => touchesContext);
    if (fitting.length > 1) {
      fitting = fitting.filter(({ reading, places }) => !reading.base || base.holds(plainLines(reading.base), places));
    }
    return fitting.length === 1 ? fitting[0] : undefined;
  }
}
