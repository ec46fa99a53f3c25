import { basename } from 'node:path';
import { splitLines } from '../../markers/lines';
import { mayHoldMarkers } from '../../markers/parse';
import type { Versions } from '../../merge/analysis';
import { severity, worstFirst } from '../../review/finding';
import { markersInCells, markersLeft } from '../../review/markersLeft';
import { reviewInDetail } from '../../review/review';
import type { MergedFile, PastMerge } from '../../vcs/merges';
import { MAX_TEXT_BYTES } from '../../vcs/repository';
import { type FileFinding, reviewContentAndType, reviewExecutableBit, reviewName } from './properties';

export interface ReviewedFile {
  /** Absolute. */
  path: string;
  conflicted: boolean;
  /**
   * Which text was reviewed: the working file with its unsaved edits, what is staged where that differs, the file in
   * a commit, or none because the file was deleted.
   */
  source: 'working' | 'staged' | 'commit' | 'deleted';
  /** Absent for a file that is not text. `marked` is the file as the tool left it. */
  texts?: { versions: Versions; result: string; marked?: string };
  /** The worst first. */
  findings: FileFinding[];
  /** The findings that another text would have as the result. */
  findingsFor?: (result: string) => FileFinding[];
  /** Why its content could not be reviewed. */
  unchecked?: string;
}

/** How the editor, or the command line, reads files. */
export interface TextReader {
  /** Rejects for bytes that are not text. */
  decode(path: string, bytes: Uint8Array): PromiseLike<string> | string;
  /** False for a notebook or a generated file, which differs from its merge by lines on purpose. */
  mergesByLines(path: string): boolean;
  unsavedText?(path: string): string | undefined;
  /** Awaited before each file. */
  pause?(): Promise<void>;
}

/** Where the results are: in the working copy, or in a commit, of which more may be known. */
export type ResultsIn = 'working' | 'commit' | PastMerge;

/** The worst first, and those without findings last. */
export async function reviewFiles(files: MergedFile[], where: ResultsIn, reader: TextReader): Promise<ReviewedFile[]> {
  const skipped = typeof where === 'object' ? where.skipped : [];
  const reviewed: ReviewedFile[] = [];
  for (const file of files) {
    await reader.pause?.();
    const source = where !== 'working' ? 'commit' : file.result ? 'working' : 'deleted';
    reviewed.push(await reviewFile(file, source, reader, skipped));
    if (!file.staged) continue;
    await reader.pause?.();
    const modes = file.modes && { ...file.modes, result: file.modes.staged };
    reviewed.push(await reviewFile({ ...file, result: file.staged, modes }, 'staged', reader, skipped));
  }
  const worst = ({ findings }: ReviewedFile): number =>
    Math.min(...findings.slice(0, 1).map(severity), Number.MAX_VALUE);
  return reviewed.sort((a, b) => worst(a) - worst(b));
}

/** Reviews a file again with another result. */
export function withResult<File extends ReviewedFile>(file: File, result: string): File {
  if (!file.texts || !file.findingsFor || file.texts.result === result) return file;
  return { ...file, texts: { ...file.texts, result }, findings: file.findingsFor(result) };
}

/** A staged text counts only for what would be committed unseen: the working file shows the rest. */
export function findingsToShow({ source, findings }: Pick<ReviewedFile, 'source' | 'findings'>): FileFinding[] {
  return source === 'staged' ? findings.filter(({ kind }) => kind !== 'novel' && kind !== 'dropped') : findings;
}

/** As agents and scripts get it. Lines count from 1. */
export function findingAsJson({ kind, side, harmless, startLine, lines, about }: FileFinding): object {
  return { kind, side, harmless, line: startLine + 1, lines, about };
}

async function reviewFile(
  file: MergedFile,
  source: ReviewedFile['source'],
  reader: TextReader,
  skipped: PastMerge['skipped'],
): Promise<ReviewedFile> {
  const { path, conflicted } = file;
  const properties = [...reviewName(file), ...reviewExecutableBit(file)];
  const complete = (findings: FileFinding[]): FileFinding[] =>
    worstFirst([...properties, ...findings].map((finding) => inContext(finding, file, skipped)));
  const review = { path, conflicted, source };
  if (file.tooLarge)
    return { ...review, findings: complete([]), unchecked: `It is over ${MAX_TEXT_BYTES / 2 ** 20} MiB.` };

  const decoded = await decodeVersions(file, reader);
  if (!decoded) return { ...review, findings: complete(reviewContentAndType(file)) };
  const [base, ours, theirs, saved, automatic] = decoded;
  const [versions, marked] = [{ base, ours, theirs }, file.marked && automatic];
  const findingsFor = (text: string): FileFinding[] => {
    if (reader.mergesByLines(path)) return complete(reviewInDetail(versions, text, marked, path));
    if (!mayHoldMarkers(text)) return complete([]);
    const sides = [ours, theirs];
    // An editor may hold resolved cells that the working file does not have yet. Its gate checks the cells themselves.
    const inCells = source === 'working' && reader.unsavedText ? [] : markersInCells(text, sides);
    return complete([...markersLeft(splitLines(text), sides.map(splitLines)), ...inCells]);
  };
  const result = (source === 'working' ? reader.unsavedText?.(path) : undefined) ?? saved;
  return { ...review, texts: { versions, result, marked }, findings: findingsFor(result), findingsFor };
}

/** Undefined where lines would not show the difference: the file is not text, or is empty wherever it exists. */
async function decodeVersions(file: MergedFile, reader: TextReader): Promise<string[] | undefined> {
  const versions = [file.base, file.ours, file.theirs, file.result, file.marked];
  if (!file.isText || versions.every((bytes) => !bytes?.length)) return undefined;
  const decode = async (bytes?: Uint8Array): Promise<string> => (bytes ? reader.decode(file.path, bytes) : '');
  return Promise.all(versions.map(decode)).catch(() => undefined);
}

/** Whether a change was in a conflict does not show in the file's own versions in two cases. */
function inContext(finding: FileFinding, file: MergedFile, skipped: PastMerge['skipped']): FileFinding {
  const { kind, side, lines } = finding;
  if (kind === 'lost' && file.inNameClash) return { ...finding, kind: 'dropped' };
  if (kind !== 'dropped' || side !== 'theirs') return finding;
  // Nobody resolved the conflicts of a commit that was skipped.
  const signs = lines.filter((line) => line.trim() !== '').flatMap((line) => [`\n+${line}`, `\n-${line}`]);
  if (lines.length === 0) signs.push(`/${basename(file.path)}`);
  return skipped?.some(({ patch }) => signs.some((sign) => patch.includes(sign)))
    ? { ...finding, kind: 'lost' }
    : finding;
}
