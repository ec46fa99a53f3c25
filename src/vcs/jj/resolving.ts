import { keepingModes } from '../disk';
import type { Checkout } from '../git/checkout';
import { isPlainFile } from '../git/stages';
import type { KeepPlan } from '../repository';
import { anyOf, fileset, inBatches, type JujutsuCommands } from './commands';
import { commitsNamedBy, entriesIn, type FileConflict, presentEntries, sameEntry } from './store';

/** `side` counts from 0, and every file has it. */
export async function planKeeping(
  jj: JujutsuCommands,
  { git, paths }: Checkout,
  files: FileConflict[],
  side: number,
): Promise<KeepPlan> {
  const pathOf = ({ name }: FileConflict): string => paths.pathOf(name);
  const commands: string[][] = [];
  const left = new Set(files);
  const take = (command: string[], some: FileConflict[]): void => {
    for (const batch of inBatches(some.map(({ name }) => fileset(name)))) commands.push([...command, ...batch]);
    for (const file of some) left.delete(file);
  };
  const versions = new Map(files.map(({ sides }) => [sides[side].label, sides[side]]));
  const names = files.map(({ name }) => name);
  for (const commit of await commitsNamedBy(git, [...versions.values()])) {
    const entries = await entriesIn(git, commit, names);
    const held = [...left].filter(({ name, sides }) => sameEntry(entries.get(name), sides[side].entry));
    take(['restore', `--from=${anyOf([commit])}`], held);
  }
  // `jj resolve` is the second choice: it handles only two plain files, and only while markers are left.
  take(['resolve', `--tool=${side === 0 ? ':ours' : ':theirs'}`], [...left]);

  const withMergedMode = files.filter(
    (file) => presentEntries(file).length === 2 * file.sides.length - 1 && presentEntries(file).every(isPlainFile),
  );
  const run = async (): Promise<void> => {
    await keepingModes(withMergedMode.map(pathOf), async () => {
      for (const command of commands) await jj.write(...command);
    });
    await jj.write('util', 'snapshot');
  };
  const deleted = files.filter(({ sides }) => !sides[side].entry).map(pathOf);
  return { replaced: files.map(pathOf), deleted, moved: [], run };
}
