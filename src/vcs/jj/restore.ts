import { readFile, writeFile } from 'node:fs/promises';
import { jujutsuMarkerSize, jujutsuReads } from '../../markers/dialects/jujutsu';
import { parse } from '../../markers/parse';
import { allOrNothing, holdsBytes } from '../disk';
import type { Checkout } from '../git/checkout';
import type { JujutsuCommands } from './commands';
import { ConflictHistory } from './history';
import { contentsOf } from './store';

/**
 * Once a snapshot has seen a file without markers, such as with a saved preview, jj takes markers that return to it
 * for text. This gives jj the conflict back, and leaves the file as it is. False if the file has no such markers.
 */
export async function restoreConflict(jj: JujutsuCommands, { git, paths }: Checkout, path: string): Promise<boolean> {
  // After `jj new` or `jj squash`, the conflict is in the parent's past.
  const past = await jj.evolution('@ | @-');
  const name = await paths.nameAmong(
    path,
    past.flatMap(({ conflicted }) => conflicted),
  );
  const last = past.findIndex(({ conflicted }) => conflicted.includes(name));
  const file = last < 0 ? undefined : await new ConflictHistory(git, past.slice(last)).original(name);
  const [contents] = await contentsOf(git, [file]);
  if (!file || !contents) return false;

  // Markers that the versions only quote are narrower than jj's own.
  const size = jujutsuMarkerSize(contents.map(String));
  const bytes = await readFile(path);
  const marked = parse(bytes.toString()).filter(jujutsuReads);
  if (!marked.some(({ markerSize, sides }) => markerSize >= size && sides.length === file.sides.length)) return false;
  const putBack = async (): Promise<void> => {
    if (!(await holdsBytes(path, bytes))) await writeFile(path, bytes);
  };
  await allOrNothing([path], [() => jj.restore(file.commit, name), putBack, () => jj.write('util', 'snapshot')]);
  return true;
}
