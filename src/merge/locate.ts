import { lineAfter, type Conflict, type Side } from '../markers/conflict';
import { withoutBom, type LineRange, type LineSource } from '../markers/lines';
import { Alignment } from './alignment';
import type { Ancestor, Places } from './ancestor';
import { diff } from './diff';
import { lengthOf, Projection } from './projection';
import { plainLines, type FileVersion } from './version';

/** How many lines are compared on each side of a conflict. */
const CONTEXT = 8;
/** A line that occurs more often than this is too common to search by. */
const RARE = 16;

/** How much of the working file may be read. All of it costs two diffs, which is too slow for a keystroke. */
export type Reach = 'nearby' | 'whole file';

interface Location {
  places: Places;
  /** In both versions the side has the same lines above and below it as the conflict has in the working file. */
  touchesContext: boolean;
}

/** The working lines above or below a conflict, nearest first. `undefined` is the edge of the file. */
type Context = (string | undefined)[];

/** A side to look for. */
interface Query {
  side: Side;
  lines: string[];
  before: Context;
  after: Context;
}

interface Fit {
  range: LineRange;
  /** How many lines of the context agree, counted outwards. */
  before: number;
  after: number;
}

type Overview = Record<Side, { projection: Projection; alignment: Alignment }>;

/** Finds where the sides of a conflict stand in their versions. */
export class Locator {
  private readonly overviews = new WeakMap<LineSource, { lineCount: number; markerSize: number; overview: Overview }>();

  constructor(
    private readonly versions: Record<Side, FileVersion>,
    private readonly base: Ancestor,
  ) {}

  /** Searches by the conflict's lines and those around it. The whole text is compared only if that is not decisive. */
  locate(conflict: Conflict, text: LineSource, reach: Reach): Location | undefined {
    const queries = [queryFor('ours', conflict, text), queryFor('theirs', conflict, text)];
    if (queries.some(({ side, lines }) => lines.some((line) => this.versions[side].placesOf(line).length === 0))) {
      return undefined;
    }
    const near = queries.map((query) => this.best(query, this.lookUp(query)));
    const nearby = this.onlyPair(near, ({ places }) => this.base.connects(places));
    if (nearby?.touchesContext || reach === 'nearby') return nearby;

    const overview = this.overview(text, conflict.markerSize);
    const far = queries.map((query) => this.best(query, estimate(query, conflict, overview)).slice(0, 1));
    return this.onlyPair(far, ({ places, touchesContext }) => touchesContext || this.base.connects(places)) ?? nearby;
  }

  /** Where the side may start: by its rarest line, or else by the rare lines around it. */
  private lookUp(query: Query): number[] {
    const { side, lines, before, after } = query;
    const startsBy = (line: string | undefined, offset: number): number[] => {
      const version = this.versions[side];
      if (line === undefined) return [offset < 0 ? -1 - offset : version.lines.length - offset];
      const places = version.placesOf(line);
      return places.length > RARE ? [] : places.map((place) => place - offset);
    };
    for (let offset = 0; offset < lines.length; offset++) {
      const starts = startsBy(lines[offset], offset);
      if (starts.length > 0) return starts;
    }
    // A line of the context counts only if the lines between it and the side agree too.
    const reaching = (lines: Context, way: 'before' | 'after', offset: (distance: number) => number): number[] =>
      lines.flatMap((line, distance) =>
        startsBy(line, offset(distance)).filter((start) => (this.fit(query, start)?.[way] ?? 0) > distance),
      );
    return [
      ...reaching(before, 'before', (distance) => -1 - distance),
      ...reaching(after, 'after', (distance) => lines.length + distance),
    ];
  }

  private fit({ side, lines, before, after }: Query, start: number): Fit | undefined {
    const version = this.versions[side];
    const range = version.rangeAt(start, lines);
    const agreeing = (context: Context, first: number, step: number): number => {
      const differing = context.findIndex((line, distance) => line !== version.lines[first + step * distance]);
      return differing < 0 ? context.length : differing;
    };
    return range && { range, before: agreeing(before, start - 1, -1), after: agreeing(after, range.end, 1) };
  }

  /** The starts at which the side stands with the most of its context. */
  private best(query: Query, starts: number[]): Fit[] {
    const fits = [...new Set(starts)].flatMap((start) => this.fit(query, start) ?? []);
    const top = Math.max(...fits.map(score));
    return fits.filter((fit) => score(fit) === top);
  }

  private onlyPair([ours, theirs]: Fit[][], fits: (location: Location) => boolean): Location | undefined {
    const pairs = ours
      .flatMap((our) =>
        theirs.map((their) => ({
          places: { ours: our.range, theirs: their.range },
          touchesContext: agreesAround(our) && agreesAround(their),
        })),
      )
      .filter(fits);
    return pairs.length === 1 ? pairs[0] : undefined;
  }

  /** Compares the whole text with each version, once for all its conflicts. */
  private overview(text: LineSource, markerSize: number): Overview {
    const known = this.overviews.get(text);
    if (known?.lineCount === text.lineCount && known.markerSize === markerSize) return known.overview;
    const compare = (side: Side): Overview[Side] => {
      const projection = new Projection(text, side, markerSize);
      return { projection, alignment: new Alignment(diff(this.versions[side].lines, projection.lines)) };
    };
    const overview = { ours: compare('ours'), theirs: compare('theirs') };
    this.overviews.set(text, { lineCount: text.lineCount, markerSize, overview });
    return overview;
  }
}

function queryFor(side: Side, conflict: Conflict, text: LineSource): Query {
  const length = lengthOf(text);
  const context = (first: number, step: number): Context => {
    const lines: Context = [];
    for (let line = first; lines.length < CONTEXT; line += step) {
      if (line < 0 || line >= length) return [...lines, undefined];
      lines.push(line === 0 ? withoutBom(text.line(line)) : text.line(line));
    }
    return lines;
  };
  const [before, after] = [context(conflict.startLine - 1, -1), context(lineAfter(conflict), 1)];
  return { side, lines: plainLines(conflict[side]), before, after };
}

/** Four guesses at where the side starts: from where the diff puts its first line, its last, and the lines around it. */
function estimate({ side, lines }: Query, conflict: Conflict, overview: Overview): number[] {
  const { projection, alignment } = overview[side];
  const start = projection.fromWorking(conflict.startLine);
  const end = projection.fromWorking(lineAfter(conflict));
  const own = alignment.back({ start, end });
  const around = alignment.back({ start: start - 1, end: end + 1 });
  return [own.start, own.end - lines.length, around.start + 1, around.end - 1 - lines.length];
}

function agreesAround({ before, after }: Fit): boolean {
  return before > 0 && after > 0;
}

function score(fit: Fit): number {
  return fit.before + fit.after + (agreesAround(fit) ? 2 * CONTEXT : 0);
}
