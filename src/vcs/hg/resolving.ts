import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { allOrNothing, keepingModes, requireOnly, withListFile } from '../disk';
import type { Paths } from '../paths';
import type { KeepPlan } from '../repository';
import type { Tool } from '../tool';
import { exactly } from './history';
import type { FileRecord } from './mergeState';

/** HGPLAIN leaves these settings in force. */
const SETTINGS = ['--config=commands.resolve.mark-check=none', '--config=commands.resolve.explicit-re-merge=no'];
const RECORDS = ['.hg/dirstate', '.hg/merge/state', '.hg/merge/state2'];

/** Runs `hg resolve` on exactly these files. */
export async function resolve(hg: Tool, flag: string, names: string[]): Promise<void> {
  if (names.length === 0) return;
  const list = names.map(exactly).join('\0');
  await withListFile(list, (path) => hg.run(['resolve', ...SETTINGS, flag, `listfile0:${path}`]));
}

export async function planKeeping(hg: Tool, paths: Paths, files: FileRecord[], side: Side): Promise<KeepPlan> {
  const pathOf = ({ name }: { name: string }): string => paths.pathOf(name);
  const merged = files.filter(({ displaced }) => !displaced);
  const replaced = files.map(pathOf);
  const deleted = merged.filter((file) => !file[side]).map(pathOf);
  const steps: (() => Promise<unknown>)[] = [];

  // Mercurial merges again only a file that is unresolved.
  const resolved = merged.flatMap(({ name, unresolved }) => (unresolved ? [] : name));
  if (resolved.length > 0) steps.push(() => resolve(hg, '--unmark', resolved));
  const names = merged.map(({ name }) => name);
  const take = (): Promise<void> => resolve(hg, `--tool=${side === 'ours' ? ':local' : ':other'}`, names);
  if (merged.length > 0) steps.push(() => keepingModes(merged.filter(({ base }) => base).map(pathOf), take));

  for (const { name, displaced } of files) {
    if (!displaced) continue;
    replaced.push(pathOf(displaced));
    if (displaced.side === side) {
      const tracked = await hg.text(['files', '--template={path}\\0', `--include=${exactly(name)}`], { emptyCode: 1 });
      const inside = tracked.split('\0').flatMap((file) => (file ? paths.pathOf(file) : []));
      await requireOnly(paths.pathOf(name), inside);
      deleted.push(...inside);
      steps.push(
        () => hg.run(['remove', '--force', exactly(name)]),
        () => hg.run(['rename', `./${displaced.name}`, `./${name}`]),
      );
    } else steps.push(() => hg.run(['remove', '--force', exactly(displaced.name)]));
    steps.push(() => resolve(hg, '--mark', [name]));
  }

  const records = RECORDS.map((record) => join(paths.root, record));
  const run = (): Promise<void> =>
    allOrNothing(replaced, steps, records).catch((cause: unknown) => {
      // The lfs extension names missing content by its SHA-256 alone.
      if (!/abort: .*\b[0-9a-f]{64}\b/.test(String(cause))) throw cause;
      const which = files.length === 1 ? files[0].name : 'one of the files';
      throw new Error(`The LFS content of that version of ${which} has not been downloaded.`, { cause });
    });
  return { replaced, deleted, moved: [], run };
}
