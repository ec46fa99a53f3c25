import type { Versions } from '../../../src/merge/analysis';
import { git, readTexts } from './git';

/** A file that both parents of a merge changed. */
export interface MergedFile extends Versions {
  merge: string;
  path: string;
  committed: string;
}

interface Merge {
  id: string;
  ours: string;
  theirs: string;
  base: string;
}

const MERGES_PER_CALL = 50;
const MAX_BYTES = 60_000;
const GENERATED = /(^|\/)(dist|vendor|node_modules)\/|[.-]lock(\.json|\.yaml)?$|\.min\.\w+$|\.map$|(^|\/)go\.sum$/;

/** Those of `rows`, each a merge and its two parents, whose parents diverged from exactly one merge base. */
function withBases(clone: string, rows: string[][]): Merge[] {
  // For each `A...B`, rev-parse prints B, A, and every merge base after a caret.
  const output = git(clone, ['rev-parse', ...rows.map(([, ours, theirs]) => `${ours}...${theirs}`)]).split('\n');
  let position = 0;
  return rows.flatMap(([id, ours, theirs]) => {
    const bases: string[] = [];
    for (position += 2; output[position].startsWith('^'); position++) bases.push(output[position].slice(1));
    const [base] = bases;
    return bases.length === 1 && base !== ours && base !== theirs ? [{ id, ours, theirs, base }] : [];
  });
}

/** For each merge, the files that one of its commits modified since the base: the old and new blob, by path. */
function modified(clone: string, merges: Merge[], commit: 'id' | 'ours' | 'theirs'): Map<string, string[]>[] {
  const args = ['diff-tree', '--stdin', '--always', '-r', '-z', '--no-renames'];
  const pairs = merges.map((merge) => `${merge[commit]} ${merge.base}`);
  const fields = git(clone, args, pairs).split('\0');
  const changes: Map<string, string[]>[] = [];
  for (let index = 0; index < fields.length - 1; index++) {
    if (fields[index].startsWith(':')) {
      const [, , before, after, status] = fields[index++].split(' ');
      if (status === 'M') changes[changes.length - 1].set(fields[index], [before, after]);
    } else changes.push(new Map());
  }
  return changes;
}

/** Every small text file, generated ones aside, that a two-parent merge of the clone had to merge, each once. */
export function* mergedFiles(clone: string): Generator<MergedFile> {
  const list = git(clone, ['rev-list', '--all', '--parents', '--min-parents=2', '--max-parents=2']);
  const rows = list.split('\n').flatMap((row) => (row ? [row.split(' ')] : []));
  const seen = new Set<string>();
  for (let start = 0; start < rows.length; start += MERGES_PER_CALL) {
    const merges = withBases(clone, rows.slice(start, start + MERGES_PER_CALL));
    const [ours, theirs, results] = (['ours', 'theirs', 'id'] as const).map((key) => modified(clone, merges, key));
    const files: { merge: string; path: string; blobs: string[] }[] = [];
    merges.forEach(({ id }, index) => {
      for (const [path, [base, our]] of ours[index]) {
        const their = theirs[index].get(path)?.[1];
        const committed = results[index].get(path)?.[1];
        const key = `${base} ${our} ${their}`;
        if (!their || !committed || their === our || GENERATED.test(path) || seen.has(key)) continue;
        seen.add(key);
        files.push({ merge: id, path, blobs: [base, our, their, committed] });
      }
    });
    const ids = files.flatMap((file) => file.blobs);
    const texts = readTexts(clone, ids, MAX_BYTES);
    for (const { merge, path, blobs } of files) {
      const [base, ours, theirs, committed] = blobs.map((id) => texts.get(id));
      if (base === undefined || ours === undefined || theirs === undefined || committed === undefined) continue;
      yield { merge, path, base, ours, theirs, committed };
    }
  }
}
