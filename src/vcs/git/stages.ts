import { setTimeout as sleep } from 'node:timers/promises';
import type { UnresolvedFile } from '../repository';
import type { Tool } from '../tool';
import { attributesOf, binaryBlobs, nulList } from './objects';

export interface Stage {
  mode: string;
  id: string;
}

/** A conflicted file in the index. */
export interface Stages {
  name: string;
  base?: Stage;
  ours?: Stage;
  theirs?: Stage;
}

export const EXECUTABLE = '100755';
const LOCK_WAITS_MS = [100, 300, 600];
const VERSIONS = ['base', 'ours', 'theirs'] as const;

async function listStages(git: Tool, listings: string[], names: string[]): Promise<Stages[]> {
  return readStages(await git.text(['ls-files', '-z', ...listings, '--', ...names]));
}

export function readStages(output: string): Stages[] {
  const files = new Map<string, Stages>();
  for (const [, mode, id, number, name] of output.matchAll(/(\d+) (\w+) ([123])\t([^\0]+)\0/g)) {
    files.set(name, { ...files.get(name), name, [VERSIONS[Number(number) - 1]]: { mode, id } });
  }
  return [...files.values()];
}

export function unmergedFiles(git: Tool, ...names: string[]): Promise<Stages[]> {
  return listStages(git, ['--unmerged'], names);
}

/** `git add` moves a file's stages to the index's resolve-undo record. */
export function resolvedFiles(git: Tool, ...names: string[]): Promise<Stages[]> {
  return listStages(git, ['--resolve-undo'], names);
}

/** By name, every file that is in conflict, and those that were until they were marked resolved. */
export async function recordedFiles(git: Tool): Promise<{ unmerged: Stages[]; byName: Map<string, Stages> }> {
  const [unmerged, resolved] = await Promise.all([unmergedFiles(git), resolvedFiles(git)]);
  return { unmerged, byName: new Map([...resolved, ...unmerged].map((file) => [file.name, file])) };
}

/** Every name that is in conflict, or was until it was marked resolved. */
export async function conflictedNames(git: Tool): Promise<string[]> {
  return (await listStages(git, ['--unmerged', '--resolve-undo'], [])).map(({ name }) => name);
}

export async function stagesOf(git: Tool, name: string): Promise<Stages | undefined> {
  return (await recordedFiles(git)).byName.get(name);
}

/** The lines with which `update-index --index-info` gives a name these stages, one entry, or none. */
export function indexLines(name: string, entry: Omit<Stages, 'name'> | Stage, anyId: string): string[] {
  const line = (stage: Stage | undefined, number: number): string[] =>
    stage ? [`${stage.mode} ${stage.id} ${number}\t${name}`] : [];
  const added = 'id' in entry ? line(entry, 0) : VERSIONS.flatMap((version, at) => line(entry[version], at + 1));
  return [`0 ${anyId}\t${name}`, ...added];
}

/** Runs a command that writes the index. A `git status`, as a shell's prompt runs it, holds the lock for a moment. */
export async function writeIndex(git: Tool, args: string[], entries: string[]): Promise<void> {
  const run = (): Promise<unknown> => git.run(args, { input: nulList(entries) });
  for (const wait of LOCK_WAITS_MS) {
    try {
      return void (await run());
    } catch (error) {
      if (!String(error).includes('index.lock')) throw error;
    }
    await sleep(wait);
  }
  await run();
}

/** The mode that merging gives a plain file. Undefined if the sides added it with different modes, or it is no such file. */
export function mergedMode({ base, ours, theirs }: Stages): string | undefined {
  if (!ours || !theirs || !isPlainFile(ours) || !isPlainFile(theirs)) return undefined;
  if (ours.mode === theirs.mode || theirs.mode === base?.mode) return ours.mode;
  return ours.mode === base?.mode ? theirs.mode : undefined;
}

export function hasModeConflict(file: Stages): boolean {
  return [file.ours, file.theirs].every((stage) => stage && isPlainFile(stage)) && mergedMode(file) === undefined;
}

/** Not a symbolic link or a submodule. */
export function isPlainFile(stage: Stage): boolean {
  return stage.mode.startsWith('100');
}

export function isSubmodule(stage: Stage): boolean {
  return stage.mode === '160000';
}

export function presentStages(file: Stages): Stage[] {
  return VERSIONS.flatMap((version) => file[version] ?? []);
}

export async function kindsOf(git: Tool, files: Stages[]): Promise<UnresolvedFile['kind'][]> {
  const blobs = files.flatMap((file) => (file.ours && file.theirs ? presentStages(file).filter(isPlainFile) : []));
  const [binary, drivers] = await Promise.all([
    binaryBlobs(
      git,
      blobs.map(({ id }) => id),
    ),
    attributesOf(
      git,
      ['merge'],
      files.map(({ name }) => name),
    ),
  ]);
  return files.map((file, index) => {
    const { base, ours, theirs } = file;
    if (!ours && !theirs) return 'deleted-by-both';
    if (!ours) return base ? 'deleted-by-ours' : 'added-by-theirs';
    if (!theirs) return base ? 'deleted-by-theirs' : 'added-by-ours';
    if (isSubmodule(ours) && isSubmodule(theirs)) return 'submodule';
    if (ours.id === theirs.id && hasModeConflict(file)) return 'tree';
    const unmergeable = !isPlainFile(ours) || !isPlainFile(theirs) || ['unset', 'binary'].includes(drivers[index][0]);
    return unmergeable || presentStages(file).some(({ id }) => binary.has(id)) ? 'binary' : 'text';
  });
}
