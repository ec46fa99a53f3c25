// Git reports a merge by names. This gathers the names that belong to one file, and finds its versions.
import { posix } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { ByVersion, MergedFile } from '../merges';
import type { FileChange, TreeFile } from './changes';
import type { Stage, Stages } from './stages';

const SIDES = ['ours', 'theirs'] as const;

/** A `MergedFile` whose blobs are still to be read. */
export interface MergedEntry extends ByVersion<Stage>, Pick<MergedFile, 'conflicted' | 'names' | 'inNameClash'> {
  name: string;
  marked?: Stage;
  staged?: Stage;
}

export interface MergeChanges {
  conflicted: Stages[];
  /** What the automatic merge has under the conflicted names. */
  automatic: TreeFile[];
  /** From the automatic merge to the result. */
  edits: FileChange[];
  /** From the base to each side. They may be left empty unless `needsSides`. */
  sides: Record<Side, FileChange[]>;
}

/** One file, under all the names that it has had. */
interface Traced {
  records: Stages[];
  /** The names under which the merge offered it. */
  offered: Set<string>;
  /** Its versions in the automatic merge and in the result. Both sides' renames make two of one file. */
  copies: FileChange[];
}

/** The record of a conflict between two versions says all about them. Anything else is found in the sides' commits. */
export function needsSides({ conflicted, edits }: Pick<MergeChanges, 'conflicted' | 'edits'>): boolean {
  const twoSided = new Set(conflicted.filter(isTwoSided).map(({ name }) => name));
  const staysInPlace = ({ before, after }: FileChange): boolean =>
    !!before && twoSided.has(before.name) && (after ?? before).name === before.name;
  return twoSided.size < conflicted.length || !edits.every(staysInPlace);
}

/** The files that conflicted or were edited afterwards, by name. */
export function mergedEntries({ conflicted, automatic, edits, sides }: MergeChanges): MergedEntry[] {
  const changesOf = { ours: byOldName(sides.ours), theirs: byOldName(sides.theirs) };
  const oldNames = new Map(
    [...sides.ours, ...sides.theirs].flatMap(({ before, after }) =>
      after ? [[after.name, (before ?? after).name]] : [],
    ),
  );
  const displaced = conflicted.filter((record) => !isTwoSided(record) && !oldNames.has(record.name));
  const realNames = new Map(displaced.map((record) => [record.name, nameInSide(record, sides) ?? record.name]));

  const files = new Map<string, Traced>();
  const fileAt = (name: string): Traced => {
    const real = realNames.get(name) ?? name;
    const old = oldNames.get(real) ?? real;
    const file = files.get(old) ?? { records: [], offered: new Set(), copies: [] };
    files.set(old, file);
    return file;
  };
  for (const record of conflicted) {
    const file = fileAt(record.name);
    file.records.push(record);
    if (record.ours ?? record.theirs) file.offered.add(record.name);
  }
  const edited = byOldName(edits);
  const untouched = automatic.filter(({ name }) => !edited.has(name)).map((file) => ({ before: file, after: file }));
  for (const [name, copy] of [...edited, ...byOldName(untouched)]) {
    const file = fileAt(name);
    file.copies.push(copy);
    if (copy.before) file.offered.add(name);
  }

  const setAside = new Map([...realNames].filter(([name, real]) => name.startsWith(`${real}~`)));
  const inClash = (entry: MergedEntry): MergedEntry => {
    const deletedAs = entry.result ? undefined : setAside.get(entry.name);
    const isInFolder = [...setAside.values()].some((real) => entry.name.startsWith(`${real}/`));
    return { ...entry, name: deletedAs ?? entry.name, inNameClash: deletedAs !== undefined || isInFolder };
  };
  return [...files]
    .flatMap(([old, file]) => entriesOf(file, changesOf.ours.get(old), changesOf.theirs.get(old)))
    .map(inClash)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function isTwoSided({ ours, theirs }: Stages): boolean {
  return !!ours && !!theirs;
}

/**
 * Git sets a file aside as `name~branch` where the other side has a folder or a link of that name, and moves a new
 * file along with a folder that the other side renamed. This gives the name that the file's own side has for it.
 */
function nameInSide(record: Stages, sides: MergeChanges['sides']): string | undefined {
  const side = record.ours ? 'ours' : 'theirs';
  const isSame = ({ name, id }: TreeFile): boolean =>
    record.name.startsWith(`${name}~`) ||
    (id === record[side]?.id && posix.basename(name) === posix.basename(record.name));
  return sides[side].find(({ after }) => after && isSame(after))?.after?.name;
}

function byOldName(changes: FileChange[]): Map<string, FileChange> {
  return new Map(changes.map((change) => [(change.before ?? change.after)?.name ?? '', change]));
}

/** One for each name that the file has in the result, or one for its deletion. */
function entriesOf({ records, offered, copies }: Traced, ours?: FileChange, theirs?: FileChange): MergedEntry[] {
  const first = copies.find(({ before }) => before)?.before;
  const base = (ours ?? theirs) ? (ours ?? theirs)?.before : first;
  const committed = { base, ours: ours ? ours.after : base, theirs: theirs ? theirs.after : base };
  // A file that git spread over several records has parts of its merge in them, and not its versions.
  const versions = records.find(isTwoSided) ?? (records.length === 1 ? records[0] : committed);
  const conflicted = records.length > 0;
  const isOffered = (name: string): boolean =>
    offered.size === 0 || offered.has(name) || (conflicted && SIDES.some((side) => committed[side]?.name === name));

  const kept = copies.filter(({ after }) => after);
  return (kept.length > 0 ? kept : [{ before: first }]).map(({ before, after }) => ({
    name: (after ?? before ?? records.at(0) ?? base)?.name ?? '',
    conflicted,
    base: versions.base,
    ours: versions.ours,
    theirs: versions.theirs,
    result: after,
    marked: before ?? first,
    names:
      after && !isOffered(after.name)
        ? { base: base?.name, ours: committed.ours?.name, theirs: committed.theirs?.name, result: after.name }
        : undefined,
  }));
}
