import { readFile } from 'node:fs/promises';
import { readWorkingFile, withListFile } from '../disk';
import type { MergedFile } from '../merges';
import type { Paths } from '../paths';
import { MAX_TEXT_BYTES } from '../repository';
import type { Tool } from '../tool';
import { exactly, quote } from './history';
import type { FileRevision, MergeState } from './mergeState';

const VERSIONS = ['base', 'ours', 'theirs', 'result'] as const;

interface Entry extends Partial<Record<(typeof VERSIONS)[number], FileRevision>> {
  name: string;
  conflicted: boolean;
}

/** How a file differs between two changesets: `M`, `A` or `R`, and the name that it was copied from. */
type Changes = Map<string, { status: string; source?: string }>;

/** Once a file is resolved, Mercurial's record does not say whether it conflicted or was merged by lines unaided. */
export async function filesOfOperation(hg: Tool, paths: Paths, state: MergeState): Promise<MergedFile[]> {
  const recorded = state.files.filter((file) => !file.displaced).sort((a, b) => (a.name < b.name ? -1 : 1));
  const entries = recorded.map(({ name, base, theirs }) => ({ name, base, theirs, conflicted: true }));
  const files = await load(hg, paths, entries);
  for (const [index, file] of files.entries()) {
    const { ours, isLink } = recorded[index];
    file.ours = ours && (await readFile(ours.copy));
    file.isText &&= !isLink && !file.ours?.includes(0);
    file.result = await readWorkingFile(file.path);
  }
  return files;
}

/** The files that both sides changed, and those whose result is not the version of the one side that changed them. */
export async function filesOfCommit(hg: Tool, paths: Paths, commit: string): Promise<MergedFile[]> {
  const template = `{node} {p1node} {p2node} {revset('ancestor(%s, %s)', p1node, p2node) % '{node}'}`;
  const nodes = await hg.text(['log', `--rev=last(present(${quote(commit)}))`, `--template=${template}`]);
  const [merge, ours, theirs, ancestor] = nodes.split(' ');
  if (!merge) throw new Error(`There is no commit ${commit}.`);
  if (!/[^0]/.test(theirs)) throw new Error(`${commit} is not a merge of two commits.`);
  const base = ancestor || 'null';
  const [ourChanges, theirChanges, sinceOurs, sinceTheirs] = await Promise.all([
    changesBetween(hg, base, ours),
    changesBetween(hg, base, theirs),
    changesBetween(hg, ours, merge),
    changesBetween(hg, theirs, merge),
  ]);
  const renames = [ourChanges, theirChanges].flatMap((changes) =>
    [...changes].flatMap(([to, { source }]) => (source && changes.get(source)?.status === 'R' ? { source, to } : [])),
  );
  const oldNames = new Map(renames.map(({ source, to }) => [to, source]));
  const renamedAway = new Set(oldNames.values());
  const newName = (changes: Changes, old: string): string | undefined =>
    renames.find(({ source, to }) => source === old && changes.has(to))?.to;
  const isRemoved = (name: string): boolean => (sinceOurs.get(name) ?? sinceTheirs.get(name))?.status === 'R';

  const entries = [...new Set([...sinceOurs.keys(), ...sinceTheirs.keys()])].sort().flatMap((name): Entry[] => {
    const status = (sinceOurs.get(name) ?? sinceTheirs.get(name))?.status;
    // Equal to one parent and missing from the other, or the reverse.
    const [inOurs, inTheirs] = [sinceOurs, sinceTheirs].map((since) =>
      since.has(name) ? since.get(name)?.status !== 'A' : status !== 'R',
    );
    if (status === 'R' && renamedAway.has(name)) return [];
    const old = oldNames.get(name) ?? name;
    // Mercurial keeps both names of a file that the sides renamed differently. It is reviewed under the one that stays.
    const isTwin = (other?: string): boolean => other !== undefined && other !== name && !isRemoved(other);
    if (status === 'R' && old !== name && [ourChanges, theirChanges].some((it) => isTwin(newName(it, old)))) return [];
    const [weChanged, theyChanged] = [ourChanges, theirChanges].map((changes) => changes.has(name) || changes.has(old));
    if ((!theyChanged && !sinceOurs.has(name)) || (!weChanged && !sinceTheirs.has(name))) return [];

    const change = ourChanges.get(old) ?? theirChanges.get(old);
    const version = (node: string, hasName: boolean, changes: Changes): FileRevision | undefined => {
      if (hasName) return { node, name };
      const other = changes.get(old)?.status === 'R' ? newName(changes, old) : old;
      // While both names stay, each holds only its own side's changes.
      return other && other !== name && (other === old || isRemoved(other)) ? { node, name: other } : undefined;
    };
    return [
      {
        name,
        conflicted: weChanged && theyChanged,
        base: (change ? change.status !== 'A' : inOurs) ? { node: base, name: old } : undefined,
        ours: version(ours, inOurs, ourChanges),
        theirs: version(theirs, inTheirs, theirChanges),
        result: status === 'R' ? undefined : { node: merge, name },
      },
    ];
  });
  return load(hg, paths, entries);
}

async function changesBetween(hg: Tool, from: string, to: string): Promise<Changes> {
  const template = '--template={status}\\0{path}\\0{source}\\0';
  const output = await hg.text(['status', '--hidden', '--copies', `--rev=${from}`, `--rev=${to}`, template]);
  const rows = output.matchAll(/([MAR])\0([^\0]+)\0([^\0]*)\0/g);
  return new Map(Array.from(rows, ([, status, name, source]) => [name, { status, source: source || undefined }]));
}

/** One subprocess for each changeset. */
async function load(hg: Tool, paths: Paths, entries: Entry[]): Promise<MergedFile[]> {
  const wanted = entries.flatMap((entry) => VERSIONS.flatMap((version) => entry[version] ?? []));
  const contents = new Map<string, Map<string, Buffer>>();
  for (const node of new Set(wanted.map(({ node }) => node))) {
    const names = wanted.flatMap((version) => (version.node === node ? version.name : []));
    contents.set(node, await contentsAt(hg, node, names));
  }
  return entries.map((entry) => {
    const file: MergedFile = { path: paths.pathOf(entry.name), conflicted: entry.conflicted, isText: true };
    for (const version of VERSIONS) {
      const revision = entry[version];
      if (!revision) continue;
      const bytes = contents.get(revision.node)?.get(revision.name);
      if (!bytes) file.tooLarge = true;
      file.isText &&= !!bytes && !bytes.includes(0);
      file[version] = bytes ?? Buffer.alloc(0);
    }
    return file;
  });
}

/** The content of those of the files that are not too large. */
export async function contentsAt(hg: Tool, node: string, names: string[]): Promise<Map<string, Buffer>> {
  const output = await withListFile(names.map(exactly).join('\0'), (list) =>
    hg.run(
      [
        'cat',
        '--hidden',
        `--rev=${node}`,
        '--template={path}\\0{data|count}\\0{data}',
        `--exclude=set:size('>${MAX_TEXT_BYTES}')`,
        `listfile0:${list}`,
      ],
      { emptyCode: 1 },
    ),
  );
  const contents = new Map<string, Buffer>();
  for (let offset = 0; offset < output.length;) {
    const nameEnd = output.indexOf(0, offset);
    const start = output.indexOf(0, nameEnd + 1) + 1;
    if (start === 0) break;
    const end = start + Number(output.toString('utf8', nameEnd + 1, start - 1));
    contents.set(output.toString('utf8', offset, nameEnd), output.subarray(start, end));
    offset = end;
  }
  return contents;
}
