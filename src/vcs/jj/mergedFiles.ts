import { readWorkingFile } from '../disk';
import type { Checkout } from '../git/checkout';
import { isText } from '../git/objects';
import { isPlainFile, type Stage } from '../git/stages';
import type { MergedFile } from '../merges';
import type { Tool } from '../tool';
import type { JujutsuCommands } from './commands';
import type { ConflictHistory } from './history';
import { blobsOf, entriesIn, type FileConflict, mergedCommits, presentEntries } from './store';

interface Entry {
  name: string;
  conflicted: boolean;
  /** Ours, theirs and the base. */
  versions: (Stage | undefined)[];
}

/** The files that had two sides in conflict, and those that merged cleanly but had changed by the last snapshot. */
export async function filesOfWorkingCopy(
  jj: JujutsuCommands,
  { git, paths }: Checkout,
  history: ConflictHistory,
): Promise<MergedFile[]> {
  const originals = await Promise.all(history.names.map((name) => history.original(name)));
  const twoSided = originals.flatMap((file) => (file?.sides.length === 2 ? file : []));
  if (twoSided.length === 0) return [];
  const known = new Set(history.names);
  const changed = (await jj.changedSince(twoSided[0].commit)).filter((name) => !known.has(name));
  const entries = twoSided
    .map(({ name, sides, bases }): Entry => ({
      name,
      conflicted: true,
      versions: [...sides, ...bases].map(({ entry }) => entry),
    }))
    .concat(await cleanEntries(git, changed, twoSided[0]))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const blobs = await blobsOf(
    git,
    entries.flatMap(({ versions }) => versions.filter((entry) => entry !== undefined)),
  );

  const isPlainText = (entry?: Stage): boolean => !entry || (isPlainFile(entry) && isText(blobs.get(entry.id)));
  const texts = twoSided.filter(
    (file) => file.commit === twoSided[0].commit && presentEntries(file).every(isPlainText),
  );
  const marked = await jj.show(
    twoSided[0].commit,
    texts.map(({ name }) => name),
  );

  const files: MergedFile[] = [];
  for (const { name, conflicted, versions } of entries) {
    const path = await paths.pathOnDisk(name);
    const [ours, theirs, base] = versions.map((entry) => entry && (blobs.get(entry.id) ?? Buffer.alloc(0)));
    const result = await readWorkingFile(path);
    files.push({
      path,
      conflicted,
      isText: versions.every(isPlainText),
      tooLarge: versions.some((entry) => entry && isPlainFile(entry) && !blobs.get(entry.id)),
      base,
      ours,
      theirs,
      result,
      marked: marked.get(name),
    });
  }
  return files;
}

/** Where more than three commits were merged, the clean merge stands in for every version. */
async function cleanEntries(git: Tool, names: string[], conflict: FileConflict & { commit: string }): Promise<Entry[]> {
  const commits = await mergedCommits(git, conflict);
  const sources = (['ours', 'theirs', 'base'] as const).map((version) => commits?.[version] ?? conflict.commit);
  const listings = await Promise.all(sources.map((commit) => entriesIn(git, commit, names)));
  return names.map((name) => ({ name, conflicted: false, versions: listings.map((entries) => entries.get(name)) }));
}
