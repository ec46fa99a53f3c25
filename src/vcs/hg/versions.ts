import { readFile } from 'node:fs/promises';
import type { StoredVersions } from '../repository';
import type { Tool } from '../tool';
import { contentsAt } from './mergedFiles';
import type { FileRecord, FileRevision, MergeState } from './mergeState';
import { shortNode } from './operation';

const NO_BYTES = Buffer.alloc(0);

/** One subprocess for each changeset. */
export async function versionsOf(
  hg: Tool,
  state: MergeState,
  records: (FileRecord | undefined)[],
): Promise<(StoredVersions | undefined)[]> {
  const files = records.flatMap((file) => (file && !file.displaced ? file : []));
  if (files.length === 0) return records.map(() => undefined);
  const common = await commonAncestors(hg, state);
  const inAncestor = ({ base, ours, theirs }: FileRecord, node: string): FileRevision[] =>
    [base, ours, theirs].flatMap((version) => (version ? { name: version.name, node } : []));
  const wanted = files.flatMap((file) =>
    [file.base ?? [], file.theirs ?? [], ...common.map((node) => inAncestor(file, node))].flat(),
  );
  const contents = new Map<string, Map<string, Buffer>>();
  const reads = [...new Set(wanted.map(({ node }) => node))].map(async (node) => {
    const names = wanted.flatMap((version) => (version.node === node ? version.name : []));
    contents.set(node, await contentsAt(hg, node, names));
  });
  await Promise.all(reads);
  const bytesOf = (version?: FileRevision): Buffer | undefined =>
    version && contents.get(version.node)?.get(version.name);

  const versions: (StoredVersions | undefined)[] = [];
  for (const file of records) {
    const isTooLarge = [file?.base, file?.theirs].some((version) => version && !bytesOf(version));
    if (!file || file.displaced || isTooLarge) versions.push(undefined);
    else
      versions.push({
        base: bytesOf(file.base) ?? NO_BYTES,
        ours: file.ours ? await readFile(file.ours.copy) : NO_BYTES,
        theirs: bytesOf(file.theirs) ?? NO_BYTES,
        ancestors: common.map((node) => ({
          name: shortNode(node),
          bytes: inAncestor(file, node).map(bytesOf).find(Boolean) ?? NO_BYTES,
        })),
      });
  }
  return versions;
}

/** The best common ancestors, if there are several. */
async function commonAncestors(hg: Tool, { nodes }: MergeState): Promise<string[]> {
  // The working copy has a second parent only in a merge.
  const best = `heads(::${nodes.ours} and ::(${nodes.theirs} and p2()))`;
  const found = (await hg.text(['log', '--hidden', `--rev=${best}`, '--template={node}\n']))
    .split('\n')
    .filter(Boolean);
  return found.length > 1 ? found : [];
}
