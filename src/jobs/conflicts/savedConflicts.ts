import { type Conflict, lineAfter } from '../../markers/conflict';
import { BOM, lineSource, sameLines, withoutBom } from '../../markers/lines';
import { parse } from '../../markers/parse';
import { markersIn } from '../../markers/quoted';
import type { ParseOptions } from '../../markers/survey';
import { analyzeMarkers, type Versions } from '../../merge/analysis';
import { FileHistory } from '../../merge/history';
import { buildDeck } from '../../slides/deck';
import { fromLines, textOf } from '../../slides/shown';
import { situate } from '../../slides/situation';
import type { Situation } from '../../slides/slide';
import { operationFromLabels } from '../../vcs/labels';
import type { Repository } from '../../vcs/repository';
import { decodeText, encodingNotes, replaceLines } from '../textFile';
import {
  type ConflictAnswer,
  conflictAnswer,
  conflictAt,
  conflictId,
  conflictWithId,
  digest,
  requireNoMarkers,
  type ResolvedAnswer,
  resolvedAnswer,
  slideAt,
} from './answers';
import { describeAnalysis } from './description';
import { readSavedFile, replaceSavedFile } from './savedFile';

const SLIDE_DIGITS = 4;

/** Markers that both sides have committed are text, such as a sample in a guide. */
export function parseOptionsFor(ours: string, theirs: string, markerSize?: number): ParseOptions {
  const inTheirs = markersIn(theirs, { markerSize });
  return { markerSize, quoted: new Set([...markersIn(ours, { markerSize })].filter((block) => inTheirs.has(block))) };
}

/**
 * A file as it is saved, for a caller that keeps nothing between two requests. A deck's order can change when another
 * conflict is resolved, so an id here ends in a few digits for each slide, by which a number finds the same lines again.
 */
export class SavedConflicts {
  private readonly text: string;
  private readonly conflicts: Conflict[];

  private constructor(
    private readonly path: string,
    private readonly bytes: Buffer,
    private readonly options: ParseOptions,
    private readonly repository?: Repository,
    private readonly versions?: Versions,
  ) {
    this.text = decodeText(bytes);
    this.conflicts = parse(this.text, options);
    if (this.conflicts.length === 0 && this.text.includes('\0')) throw new Error(`${path} is binary, or UTF-32.`);
  }

  /** `path` is absolute, and no link. */
  static async read(path: string, repository?: Repository): Promise<SavedConflicts> {
    const bytes = await readSavedFile(path);
    const stored = await repository?.versions(path);
    if (!stored) return new SavedConflicts(path, bytes, {}, repository);
    const [base, ours, theirs] = [stored.base, stored.ours, stored.theirs].map(decodeText);
    const ancestors = stored.ancestors.map(({ name, bytes }) => ({ name, text: decodeText(bytes) }));
    const options = parseOptionsFor(ours, theirs, stored.markerSize);
    return new SavedConflicts(path, bytes, options, repository, { base, ours, theirs, ancestors });
  }

  async show(index: number): Promise<ConflictAnswer> {
    const conflict = conflictAt(this.conflicts, index);
    const situation = this.situate(conflict);
    const { analysis } = situation;
    const slides = buildDeck(situation, 'ranked');
    const known = this.versions && (await this.repository?.operation());
    const operation = known && known.kind !== 'unknown' ? known : (operationFromLabels(conflict.labels) ?? known);
    const description = await describeAnalysis(analysis, operation, async (side) =>
      analysis.places && this.repository
        ? this.repository.commits(this.path, side, analysis.places[side]).catch(() => [])
        : [],
    );
    description.notes.push(...encodingNotes(this.bytes));
    const id = [
      conflictId(this.path, this.conflicts, conflict),
      ...slides.map(({ lines }) => digest(SLIDE_DIGITS, lines)),
    ];
    return conflictAnswer({ id: id.join('-'), locked: false }, situation, slides, description);
  }

  /** Writes a slide, by its number, or the given lines. */
  async resolve(id: string, choice: number | string[]): Promise<ResolvedAnswer> {
    const [ownId, ...slideIds] = id.split('-');
    const situation = this.situate(conflictWithId(this.path, this.conflicts, ownId));
    const { conflict } = situation.analysis;
    if (conflict.ambiguous)
      throw new Error('The markers can be read in more than one way. Edit this conflict by hand.');
    const lines = typeof choice === 'number' ? slideWithId(situation, slideAt(slideIds, choice)) : choice;
    requireNoMarkers(conflict, lines);
    const bytes = this.withResolution(conflict, lines);
    await replaceSavedFile(this.path, this.bytes, bytes);
    const conflictsLeft = parse(decodeText(bytes), this.options).length;
    const note = ['The file is saved, and not staged.', ...encodingNotes(this.bytes)].join(' ');
    return resolvedAnswer(situation, lines, { conflictsLeft, note });
  }

  private situate(conflict: Conflict): Situation {
    const source = lineSource(this.text);
    const analysis = this.versions
      ? new FileHistory(this.versions).analyze(conflict, source)
      : analyzeMarkers(conflict);
    return situate(analysis, source, this.path, [], this.versions);
  }

  private withResolution(conflict: Conflict, lines: string[]): Buffer {
    const { startLine, sections, sides } = conflict;
    const place = { start: startLine, end: lineAfter(conflict) };
    const source = lineSource(this.text);
    const after = source.lineCount - place.end;
    const ending = after === 0 ? 'nothing' : after === 1 && source.line(place.end) === '' ? 'line-end' : 'more';
    const text = textOf(conflict, fromLines(conflict, 'agent', lines), ending);
    // A conflict on the first line has the file's byte-order mark inside it, where new lines would lose it.
    const starts = sides.flatMap((side) => side.slice(0, 1));
    const isMarked = startLine === 0 && starts.length > 0 && starts.every((line) => line.startsWith(BOM));
    const isTaken = ({ role, index }: Conflict['sections'][number]): number =>
      Number(role === 'side' && sameLines(sides[index], lines));
    const sources = sections.toSorted((a, b) => isTaken(b) - isTaken(a));
    return replaceLines(this.bytes, place, isMarked ? BOM + withoutBom(text) : text, sources);
  }
}

function slideWithId(situation: Situation, id: string): string[] {
  const slide = buildDeck(situation, 'ranked').find(({ lines }) => digest(SLIDE_DIGITS, lines) === id);
  if (!slide) throw new Error('That id is stale: the slide is no longer offered. Read the conflict again.');
  return slide.lines;
}
