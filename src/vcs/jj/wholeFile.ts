import type { Checkout } from '../git/checkout';
import { findMovedFile } from '../git/moves';
import { lookUp } from '../git/objects';
import type { WholeFileSide, WholeFileSides } from '../repository';
import { anyOf, type JujutsuCommands } from './commands';
import { blobsOf, commitHolding, type FileConflict, mergedCommits, presentEntries, type Version } from './store';

/** Describes the first two sides. */
export async function describeSides(jj: JujutsuCommands, store: Checkout, file: FileConflict): Promise<WholeFileSides> {
  const { git } = store;
  const { name, sides, bases } = file;
  const [blobs, commits] = await Promise.all([blobsOf(git, presentEntries(file)), mergedCommits(git, file)]);
  const describe = async (side: Version): Promise<WholeFileSide | undefined> => {
    if (!side.entry) return undefined;
    const [[object], tip] = await Promise.all([lookUp(git, [side.entry.id]), commitHolding(git, name, side)]);
    const last = tip && (await git.text(['rev-list', '-1', tip, '--', name])).trim();
    const [commit] = last ? await jj.log(anyOf([last])) : [];
    return { size: object?.type === 'blob' ? object.size : undefined, bytes: blobs.get(side.entry.id), commit };
  };
  const stages = { name, base: bases[0].entry, ours: sides[0].entry, theirs: sides[1].entry };
  const [ours, theirs, movedTo] = await Promise.all([
    describe(sides[0]),
    describe(sides[1]),
    commits && findMovedFile(store, stages, commits),
  ]);
  return { ours, theirs, movedTo };
}
