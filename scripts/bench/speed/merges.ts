// The jobs that take a whole merge from file to file. Each folder of the workspace is a merge of its own.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { until } from '../../../test/support/until';
import { median, printRow, time } from './measure';
import { profile } from './profiler';
import { type MergeFolder, mergedFile, mergedNames } from './texts';
import { editor, execute, extension, open, ours, pathOf, timeToChange, windowSettled } from './window';

/** So many files are resolved in the editor. In a larger merge the others are resolved on disk, and never opened. */
const BY_KEYS = 30;
/** A look at a slide. */
const LOOK_MS = 700;

const git = async (folder: string, ...args: string[]) =>
  (await promisify(execFile)('git', args, { cwd: pathOf(folder) })).stdout;

/** Gives the files that are left for the keys. */
function prepare(kind: MergeFolder, count: number): string[] {
  const paths = mergedNames(count).map((name) => `${kind}-${count}/${name}`);
  for (const [index, path] of paths.entries())
    if (index >= BY_KEYS) writeFileSync(pathOf(path), mergedFile(index, 'theirs'));
  return paths.slice(0, BY_KEYS);
}

async function timed(name: string, work: () => Thenable<unknown>): Promise<number> {
  let elapsed = 0;
  const run = async () => void (elapsed = await time(work));
  await (process.env.CONFLICT_SLIDES_PROFILES ? profile(run, name) : run());
  return elapsed;
}

/** What VS Code and git take for the same: opening and editing each file, then saving and staging them all. */
async function bare(count: number) {
  const steps: number[] = [];
  for (const path of prepare('bare', count)) {
    await sleep(LOOK_MS);
    const step = async () => {
      const shown = await vscode.window.showTextDocument(vscode.Uri.file(pathOf(path)), { preview: false });
      await shown.edit((edit) => edit.replace(new vscode.Range(2, 0, 9, 0), 'resolved\n'));
    };
    steps.push(await time(step));
  }
  await sleep(LOOK_MS);
  const last = await time(() => vscode.workspace.saveAll().then(() => git(`bare-${count}`, 'add', '--update')));
  return { step: median(steps), last };
}

/** From Space until the next file's first slide is in its document. */
async function timeSpace(next: string): Promise<number> {
  const start = performance.now();
  let elapsed: number | undefined;
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (document.fileName === pathOf(next) && contentChanges.length > 0) elapsed ??= performance.now() - start;
  });
  await ours('advance');
  return until(() => elapsed).finally(() => listener.dispose());
}

async function byKeys(count: number) {
  // The merge has to be listed with its markers, or the files that are resolved on disk would each be asked about.
  await open(`keys-${count}/${mergedNames(count)[0]}`);
  await ours('markResolved');
  const others = prepare('keys', count).slice(1);
  await ours('lock');
  await timeToChange(() => ours('advance'));
  const steps: number[] = [];
  for (const next of others) steps.push(await sleep(LOOK_MS).then(() => timeSpace(next)));
  await ours('acceptAndNext');
  assert.equal(extension!.exports.state(), undefined);
  await sleep(LOOK_MS);
  const home = editor();
  const last = await timed(`mark-${count}`, () => ours('finishMerge'));
  assert.deepEqual([await git(`keys-${count}`, 'ls-files', '--unmerged'), editor() === home], ['', true]);
  return { step: median(steps), last };
}

async function keepTheirs(kind: MergeFolder, count: number): Promise<number> {
  const rows = mergedNames(count).map((name) => ({ uri: vscode.Uri.file(pathOf(`${kind}-${count}/${name}`)) }));
  return timed(`keep-${kind}-${count}`, () => execute('conflictSlides.keepVersion', { side: 'theirs' }, rows));
}

async function wholeMerge(count: number): Promise<void> {
  await windowSettled();
  const floor = await bare(count);
  await execute('workbench.action.closeAllEditors');
  const { step, last } = await byKeys(count);
  await execute('workbench.action.closeAllEditors');
  printRow(`Space to the next file, of ${count}`, step, 'ms', ['open and edit', floor.step]);
  printRow(`the last Enter, ${count} files`, last, 'ms', ['Save All and `git add`', floor.last]);

  // This window shows no dialog, so the command ends at its question. For binary files it has none to ask.
  printRow(`keep theirs, ${count} files, until the question`, await keepTheirs('text', count), 'ms');
  printRow(`keep theirs, ${count} binary files, in all`, await keepTheirs('binary', count), 'ms');
  assert.equal(await git(`binary-${count}`, 'ls-files', '--unmerged'), '');
  await git(`text-${count}`, 'merge', '--abort');
}

export const MERGE_JOBS = { files30: () => wholeMerge(30), files300: () => wholeMerge(300) };
