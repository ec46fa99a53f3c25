import type { StoredVersions, UnresolvedFile } from '../repository';
import type { Checkout } from './checkout';
import { findClashes, type GitClash } from './clashes';
import { attributesOf, lookUp, renamesBetween, shortId, workingForms } from './objects';
import { readProgress } from './operation';
import { reusedAmong } from './rerere';
import {
  hasModeConflict,
  isPlainFile,
  kindsOf,
  presentStages,
  recordedFiles,
  type Stages,
  unmergedFiles,
} from './stages';

/** What the index records of the file at a path. */
export interface IndexedFile {
  path: string;
  name: string;
  /** Also after it was marked resolved. */
  stages?: Stages;
  isUnmerged: boolean;
  clash?: GitClash;
}

export const MODE_PROPERTIES = ['executable'];

export async function lookUpFiles(checkout: Checkout, paths: string[]): Promise<IndexedFile[]> {
  const { unmerged, byName } = await recordedFiles(checkout.git);
  const clashes = await findClashes(checkout, unmerged);
  const clashOf = new Map(clashes.flatMap((clash) => clash.names.map((name) => [name, clash] as const)));
  const recorded = [...byName.keys(), ...clashOf.keys()];
  const inConflict = new Set(unmerged.map(({ name }) => name));
  return Promise.all(
    paths.map(async (path) => {
      const name = await checkout.paths.nameAmong(path, recorded);
      return { path, name, stages: byName.get(name), isUnmerged: inConflict.has(name), clash: clashOf.get(name) };
    }),
  );
}

export async function unresolvedFiles(checkout: Checkout): Promise<UnresolvedFile[]> {
  const { git, paths } = checkout;
  const unmerged = await unmergedFiles(git);
  const clashes = await findClashes(checkout, unmerged);
  const inClashes = new Set(clashes.flatMap(({ entries }) => entries));
  const files = unmerged.filter((file) => !inClashes.has(file));
  const kinds = await kindsOf(git, files);
  const texts = files.flatMap(({ name }, index) => (kinds[index] === 'text' ? name : []));
  const reused = await reusedAmong(checkout, texts);
  return Promise.all([
    ...files.map(async (file, index) => ({
      path: await paths.pathOnDisk(file.name),
      kind: kinds[index],
      ...(reused.has(file.name) && { reused: true }),
      ...(hasModeConflict(file) && { properties: MODE_PROPERTIES }),
    })),
    ...clashes.map(async ({ name, sides: { ours, theirs }, entries }) => ({
      path: await paths.pathOnDisk(name),
      kind: 'tree' as const,
      clash: {
        ours: { path: paths.pathOf(ours.name), type: ours.type },
        theirs: { path: paths.pathOf(theirs.name), type: theirs.type },
        paths: entries.map((entry) => paths.pathOf(entry.name)),
      },
    })),
  ]);
}

/** See `Repository.versionsOf`. */
export async function versionsOf(checkout: Checkout, paths: string[]): Promise<(StoredVersions | undefined)[]> {
  const { git } = checkout;
  const [found, common] = await Promise.all([lookUpFiles(checkout, paths), commonAncestors(checkout)]);
  const files = found.flatMap(({ path, name, stages, clash }) => {
    const file = clash?.versions ?? stages;
    return file && presentStages(file).every(isPlainFile) ? { ...file, path, name } : [];
  });
  const names = files.map(({ name }) => name);
  const inAncestors = await Promise.all(common.ancestors.map((id) => blobsIn(checkout, id, names, common.sides)));
  const blobs = files.flatMap(({ name, base, ours, theirs }, index) =>
    [base?.id, ours?.id, theirs?.id, ...inAncestors.map((ids) => ids[index])].map((id) => ({ name, id })),
  );
  const [forms, sizes] = await Promise.all([
    workingForms(git, blobs),
    attributesOf(git, ['conflict-marker-size'], names),
  ]);
  const versions = new Map<string, StoredVersions>();
  for (const [index, { path }] of files.entries()) {
    const [base, ours, theirs, ...older] = forms.splice(0, 3 + inAncestors.length);
    const ancestors = older.map((bytes, at) => ({ name: shortId(common.ancestors[at]), bytes }));
    const markerSize = parseInt(sizes[index][0]);
    versions.set(path, { base, ours, theirs, ancestors, ...(markerSize > 0 && { markerSize }) });
  }
  return paths.map((path) => versions.get(path));
}

/** The best common ancestors of a merge, if there are several. */
async function commonAncestors({ git, gitFolder }: Checkout): Promise<{ ancestors: string[]; sides: string[] }> {
  const { incoming } = await readProgress(git, gitFolder);
  if (incoming?.applied !== 'merged') return { ancestors: [], sides: [] };
  const sides = ['HEAD', incoming.id];
  const ancestors = (await git.text(['merge-base', '--all', ...sides], { emptyCode: 1 })).split('\n').filter(Boolean);
  return { ancestors: ancestors.length > 1 ? ancestors : [], sides };
}

/** The blob that a commit has of each file, following a rename between it and one of the `later` ones. */
export async function blobsIn(
  { git }: Checkout,
  commit: string,
  names: string[],
  later: string[] = [],
): Promise<(string | undefined)[]> {
  const idsOf = async (wanted: string[]): Promise<(string | undefined)[]> => {
    const objects = await lookUp(
      git,
      wanted.map((name) => `${commit}:${name}`),
    );
    return objects.map((object) => (object?.type === 'blob' ? object.id : undefined));
  };
  const ids = await idsOf(names);
  if (later.length === 0 || !ids.includes(undefined)) return ids;
  const renames = await Promise.all(later.map((other) => renamesBetween(git, commit, other)));
  const oldNames = new Map(renames.flat().map(([from, to]) => [to, from]));
  return idsOf(names.map((name, index) => (ids[index] ? name : (oldNames.get(name) ?? name))));
}
