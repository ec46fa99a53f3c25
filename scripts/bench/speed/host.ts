// Runs inside the extension host: the jobs that the environment names.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { EDITING_JOBS } from './editing';
import { time } from './measure';
import { MERGE_JOBS } from './merges';
import { profile } from './profiler';
import { LARGE, realSource } from './texts';
import { conflictCount, editor, execute, extension, lenses, open, ours, pathOf } from './window';

const isCalledByUs = () => new Error().stack?.includes(join(extension!.extensionPath, 'dist'));

function openClean(name: string, text: string): Promise<void> {
  writeFileSync(pathOf(name), text);
  return open(name);
}

/** How often the extension searches the whole of a file without markers, from opening it through typing and saving. */
async function scansOfCleanFile(text: string): Promise<number> {
  const { test } = RegExp.prototype;
  let scans = 0;
  RegExp.prototype.test = function (searched) {
    if (searched?.length >= text.length && isCalledByUs()) scans++;
    return test.call(this, searched);
  };
  await openClean('second.txt', text);
  for (const key of 'typed\n') await execute('type', { text: key }).then(lenses);
  await editor().document.save();
  await sleep(2000);
  RegExp.prototype.test = test;
  return scans;
}

/** The extension under development has no activation event here, so that its activation can be timed. */
async function activation() {
  const text = `${realSource(LARGE.lines).join('\n')}\n`;
  await openClean('first.txt', text);
  await sleep(5000);
  let subprocesses = 0;
  // Each subprocess is one message to the thread that starts it.
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...args) {
    if (isCalledByUs()) subprocesses++;
    postMessage.apply(this, args);
  };
  assert.ok(extension && !extension.isActive);
  const elapsed = await time(() => extension!.activate());
  await sleep(3000);
  return { elapsed, subprocesses, scans: await scansOfCleanFile(text) };
}

/** In a real merge of 1,000 files, and of one file with 10,000 conflicts. */
async function crowds() {
  const view = await profile(async () => {
    await ours('lock');
    await execute('conflictSlides.conflicts.focus');
    await ours('show', { content: 'ours' });
    await ours('acceptAndNext');
    await ours('quit');
    await sleep(3000);
  }, 'view');
  assert.equal(extension!.exports.parse(readFileSync(pathOf('many.txt'), 'utf8')).length, 10_000);
  const file = await profile(async () => {
    await open('many.txt');
    await sleep(3000);
    for (const command of ['lock', 'nextSlide', 'acceptAndNext', 'quit']) await ours(command);
    await ours('resolveAll', { content: 'base' });
    await sleep(2000);
  }, 'file');
  assert.equal(conflictCount(), 0);
  return { view, file };
}

const JOBS = { ...EDITING_JOBS, ...MERGE_JOBS, activation, crowds };
export type Job = keyof typeof JOBS;
export type Figures = { [J in Job]: Awaited<ReturnType<(typeof JOBS)[J]>> };

export async function run(): Promise<object> {
  const jobs = process.env.CONFLICT_SLIDES_JOBS!.split(',') as Job[];
  if (!jobs.includes('activation'))
    await (extension ?? vscode.extensions.getExtension('vscode.merge-conflict'))!.activate();
  const figures = [];
  for (const job of jobs) figures.push([job, await JOBS[job]()]);
  return Object.fromEntries(figures);
}
