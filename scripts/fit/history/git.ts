import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Versions } from '../../../src/merge/analysis';

const MAX_OUTPUT = 2 ** 30;
/** `git merge-file` exits with its count of conflicts, up to this. */
const MAX_CONFLICT_STATUS = 127;

function run(cwd: string, args: string[], input: string, maxStatus: number): Buffer {
  const { error, status, stdout, stderr } = spawnSync('git', args, { cwd, input, maxBuffer: MAX_OUTPUT });
  if (status === null || status > maxStatus) {
    throw new Error(`git ${args[0]} failed in ${cwd}: ${stderr?.toString().trim() || error?.message}`);
  }
  return stdout;
}

export function git(clone: string, args: string[], input: string[] = []): string {
  return run(clone, args, input.map((line) => `${line}\n`).join(''), 0).toString();
}

/** The text of each blob that is present, not binary and no larger than `maxBytes`. */
export function readTexts(clone: string, ids: string[], maxBytes: number): Map<string, string> {
  const small = git(clone, ['cat-file', '--batch-check'], [...new Set(ids)])
    .split('\n')
    .map((line) => line.split(' '))
    .filter(([, type, size]) => type === 'blob' && Number(size) <= maxBytes);
  const output = run(clone, ['cat-file', '--batch'], small.map(([id]) => `${id}\n`).join(''), 0);
  const texts = new Map<string, string>();
  let position = 0;
  for (const [id, , size] of small) {
    const start = output.indexOf('\n', position) + 1;
    const bytes = output.subarray(start, start + Number(size));
    if (!bytes.includes(0)) texts.set(id, bytes.toString());
    position = start + bytes.length + 1;
  }
  return texts;
}

/** What `git merge-file` prints, whatever conflict style the user has configured. */
export function mergeFile(versions: Versions, style: 'diff3' | 'no-diff3' | 'ours'): string {
  const scratch = mkdtempSync(join(tmpdir(), 'conflict-slides-replay-'));
  try {
    const names = ['ours', 'base', 'theirs'] as const;
    for (const name of names) writeFileSync(join(scratch, name), versions[name]);
    return run(scratch, ['merge-file', '-p', `--${style}`, ...names], '', MAX_CONFLICT_STATUS).toString();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
