import { realpath } from 'node:fs/promises';
import { basename, resolve as resolvePath } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { managerOf } from '../formats/lockFiles/managers';
import { isNotebookPath, type ListAnswer, listedFile, type ResolvedAnswer } from '../jobs/conflicts/answers';
import { parseOptionsFor, SavedConflicts } from '../jobs/conflicts/savedConflicts';
import { decodeText } from '../jobs/textFile';
import { splitLines } from '../markers/lines';
import { parse } from '../markers/parse';
import { describeHarmless } from '../review/wording';
import { readWorkingFile } from '../vcs/disk';
import type { MergedFile } from '../vcs/merges';
import { nameWithin } from '../vcs/platforms';
import type { UnresolvedFile } from '../vcs/repository';
import { type Options, usageError, wholeNumber } from './arguments';
import { currentRepository, nameIn, requireRepository } from './repository';
import { counted, paint, plain, plainPath, print, printJson, quote } from './terminal';

export async function list(_: string[], options: Options): Promise<void> {
  const repository = await requireRepository();
  const unresolved = await repository.unresolved();
  const merged = unresolved.length > 0 ? await repository.mergedFiles?.().catch(() => undefined) : undefined;
  const versions = new Map(merged?.map((file) => [file.path, file]));
  const files: ListAnswer[] = [];
  for (const file of unresolved)
    files.push(await listed(nameIn(repository.root, file.path), file, versions.get(file.path)));
  if (options.json) return printJson({ files });
  const rows = files.map(
    ({ path, conflicts, note }) => `${plainPath(path)}: ${note ?? counted(conflicts, 'conflict')}`,
  );
  print(rows.length > 0 ? rows : ['No file is in conflict.']);
}

async function listed(name: string, { path, kind }: UnresolvedFile, merged?: MergedFile): Promise<ListAnswer> {
  const [ours, theirs, text] = [merged?.ours, merged?.theirs, await readWorkingFile(path)].map((bytes) =>
    bytes ? decodeText(bytes) : '',
  );
  const conflicts = parse(text, parseOptionsFor(ours, theirs)).length;
  if (kind === 'text' && conflicts === 0 && !isNotebookPath(path))
    return { path: name, conflicts, note: 'No markers are left, and it is not yet marked resolved.' };
  const noMarkers = kind === 'text' ? undefined : `a conflict of the whole file (${kind.replaceAll('-', ' ')})`;
  return listedFile(name, conflicts, { generated: managerOf(basename(path)) !== undefined, noMarkers });
}

export async function show([path, index = '0']: string[], options: Options): Promise<void> {
  const { name, file } = await openFile(path);
  const answer = await file.show(wholeNumber('INDEX', index));
  if (options.json) return printJson(answer);
  const { ours, base, theirs, furtherSides = [], titles, commits } = answer;
  const further = furtherSides.map((lines, at): [string, string[]] => [`side${at + 3}`, lines]);
  const section = (heading: string, lines: string[]): string[] => [
    paint('bold', plain(heading)) + (lines.length === 0 ? ': no lines' : ''),
    ...quote(lines),
  ];
  print([
    `${paint('bold', `${plainPath(name)}:${answer.line}:`)} conflict ${index}, id ${answer.id}`,
    ...answer.notes,
    ...section('above', answer.above),
    ...[...Object.entries({ ours, base, theirs }), ...further].flatMap(([part, lines]) =>
      lines ? section([titles[part] ?? part, ...(commits[part] ?? []).slice(0, 3)].join(' · '), lines) : [],
    ),
    ...section('below', answer.below),
    ...answer.slides.flatMap(({ slide, label, lines, likelihood, drops, harmless }) => {
      const chance = likelihood === undefined ? [] : [`${Math.round(100 * likelihood)}%`];
      return section([`slide ${slide}: ${label}`, ...chance, ...describeDrops(drops, harmless)].join(' · '), lines);
    }),
  ]);
}

export async function resolve([path]: string[], { id, slide, stdin, json }: Options): Promise<void> {
  if (!id) throw usageError('resolve needs --id, with the id that show prints.');
  if ((slide === undefined) === !stdin) throw usageError('resolve needs either --slide or --stdin.');
  const choice =
    slide === undefined ? splitLines(decodeText(await buffer(process.stdin))) : wholeNumber('--slide', slide);
  const { name, file } = await openFile(path);
  const answer = await file.resolve(id, choice);
  if (json) return printJson(answer);
  const { conflictsLeft, dropped, harmless, novel, note } = answer;
  const outcome = ['resolved', ...describeDrops(dropped, harmless), `${counted(conflictsLeft, 'conflict')} left`];
  print([`${plainPath(name)}: ${outcome.join(', ')}. ${note}`]);
  if (novel.length > 0) print(['Lines that no side wrote:', ...quote(novel)]);
}

function describeDrops(sides: ResolvedAnswer['dropped'], harmless: ResolvedAnswer['harmless']): string[] {
  return sides.map((side) => (harmless?.[side] ? describeHarmless(side, harmless[side]) : `drops ${side}`));
}

/** Outside any repository it works from the markers alone. Inside one, not even a link may lead out of it. */
async function openFile(given: string | undefined): Promise<{ name: string; file: SavedConflicts }> {
  if (!given) throw usageError('Name the conflicted file.');
  const repository = await currentRepository();
  const path = await realpath(given).catch(() => resolvePath(given));
  const name = repository ? nameWithin(await realpath(repository.root), path, process.platform) : given;
  if (name === undefined) throw new Error(`${given} is outside the working copy ${repository?.root}.`);
  return { name, file: await SavedConflicts.read(path, repository) };
}
