// Runs inside the extension host: one of the jobs below, named by the environment.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { until } from '../../support/until';
import { medianOf, time } from './measure';
import { megabytesInUse, profile } from './profiler';
import { conflictedText, LARGE, realSource, SMALL } from './texts';

const execute = vscode.commands.executeCommand;
const ours = (name: string, args?: object) => execute(`conflictSlides.${name}`, args);
const extension = vscode.extensions.getExtension('conflict-slides.conflict-slides');
const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;
const editor = () => vscode.window.activeTextEditor;
const lenses = () => execute<vscode.CodeLens[]>('vscode.executeCodeLensProvider', editor().document.uri);
const close = () => execute('workbench.action.revertAndCloseActiveEditor');
const isCalledByUs = () => new Error().stack.includes(join(extension.extensionPath, 'dist'));
let files = 0;

async function open(text: string) {
  const path = join(folder, `file${++files}.txt`);
  writeFileSync(path, text);
  await execute('vscode.open', vscode.Uri.file(path));
  await until(() => editor()?.document.fileName === path);
}

async function openAndSettle(size: typeof LARGE) {
  await open(conflictedText(size));
  await until(async () => (await lenses()).length > 0, 60_000);
  await sleep(size === LARGE ? 5000 : 2000);
}

/** From the call to the change of the document. */
async function timeToChange(command: () => Thenable<unknown>) {
  let listener: vscode.Disposable;
  const changed = new Promise((resolve) => {
    listener = vscode.workspace.onDidChangeTextDocument((event) => event.contentChanges.length > 0 && resolve(event));
  });
  let done: Thenable<unknown>;
  const elapsed = await time(() => ((done = command()), changed));
  listener.dispose();
  await done;
  return elapsed;
}

async function showSlides(size: typeof LARGE) {
  await openAndSettle(size);
  await ours('lock');
  const slide = await medianOf(21, 200, (round) =>
    timeToChange(() => ours('show', { content: round % 2 ? 'ours' : 'theirs' })),
  );
  const first = await medianOf(7, 0, async () => {
    await ours('skip');
    await sleep(400);
    return timeToChange(() => ours('show', { content: 'theirs' }));
  });
  const { startLine, conflict } = extension.exports.state();
  await ours('accept');
  const bare = await medianOf(21, 200, (round) => {
    const edit = new vscode.WorkspaceEdit();
    const lines = round % 2 ? conflict.theirs : conflict.ours;
    edit.replace(editor().document.uri, new vscode.Range(startLine, 0, startLine + 2, 0), `${lines.join('\n')}\n`);
    return timeToChange(() => vscode.workspace.applyEdit(edit));
  });

  editor().selection = new vscode.Selection(startLine + 50, 0, startLine + 50, 0);
  const keys = 100;
  const typing = await profile(async () => {
    for (let key = 0; key < keys; key++) await execute('type', { text: key % 20 ? 'x' : '\n' }).then(() => sleep(60));
    await sleep(1000);
  }, `typing-${size.lines}`);
  await close();
  return { slide, first, bare, keystroke: typing.own / keys };
}

/** The same work for us and for the built-in extension, each by its own commands. */
async function resolving(commands: {
  start: () => unknown;
  choose: () => unknown;
  accept: () => unknown;
  all: () => Thenable<unknown>;
}) {
  await openAndSettle(LARGE);
  const lens = await medianOf(5, 0, async () => {
    await editor().edit((edit) => edit.insert(new vscode.Position(0, 0), 'x'));
    await sleep(3000);
    return time(lenses);
  });
  const jumps = 10;
  const scrolling = await profile(async () => {
    for (let jump = 1; jump <= jumps; jump++) {
      editor().revealRange(new vscode.Range(jump * 5000, 0, jump * 5000, 0));
      await sleep(700);
    }
  }, 'scrolling');
  await commands.start();
  const accept = await medianOf(5, 0, async () => {
    await commands.choose();
    await sleep(1500);
    return time(commands.accept);
  });
  await ours('quit').then(undefined, () => undefined);
  await close();
  const all = await medianOf(3, 0, async () => {
    await openAndSettle(LARGE);
    const elapsed = await timeToChange(commands.all);
    assert.ok(!editor().document.getText().includes('\n>>>>>>> topic'));
    await close();
    return elapsed;
  });
  return { lens, drawing: scrolling.own / jumps, accept, all };
}

async function memory() {
  const text = conflictedText(SMALL);
  const openAndClose = async (count: number) => {
    for (let file = 0; file < count; file++) await open(text).then(lenses).then(close);
    await sleep(3000);
    return megabytesInUse();
  };
  const before = await openAndClose(10);
  return (await openAndClose(200)) - before;
}

/** How often the extension searches the whole of a file without markers, from opening it through typing and saving. */
async function scansOfCleanFile() {
  const text = `${realSource(LARGE.lines).join('\n')}\n`;
  const { test } = RegExp.prototype;
  let scans = 0;
  RegExp.prototype.test = function (searched) {
    if (searched?.length >= text.length && isCalledByUs()) scans++;
    return test.call(this, searched);
  };
  await open(text);
  for (const key of 'typed\n') await execute('type', { text: key }).then(lenses);
  await editor().document.save();
  await sleep(2000);
  RegExp.prototype.test = test;
  return scans;
}

const JOBS = {
  async ours() {
    await extension.activate();
    const [small, large] = [await showSlides(SMALL), await showSlides(LARGE)];
    const resolved = await resolving({
      start: () => ours('lock'),
      choose: () => ours('show', { content: 'theirs' }),
      accept: () => ours('acceptAndNext'),
      all: () => ours('resolveAll', { content: 'theirs' }),
    });
    return { small, large, ...resolved, memory: await memory() };
  },

  async builtIn() {
    await vscode.extensions.getExtension('vscode.merge-conflict').activate();
    const resolved = await resolving({
      start: () => execute('merge-conflict.next'),
      choose: () => undefined,
      accept: () =>
        timeToChange(() => execute('merge-conflict.accept.incoming')).then(() => execute('merge-conflict.next')),
      all: () => execute('merge-conflict.accept.all-incoming'),
    });
    return { ...resolved, memory: await memory() };
  },

  /** The extension under development has no activation event here, so that its activation can be timed. */
  async activation() {
    await open(`${realSource(LARGE.lines).join('\n')}\n`);
    await sleep(5000);
    let subprocesses = 0;
    // Each subprocess is one message to the thread that starts it.
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...args) {
      if (isCalledByUs()) subprocesses++;
      postMessage.apply(this, args);
    };
    assert.ok(!extension.isActive);
    const activation = await time(() => extension.activate());
    await sleep(3000);
    return { activation, subprocesses, scans: await scansOfCleanFile() };
  },

  /** In a real merge of 1,000 files, and of one file with 10,000 conflicts. */
  async crowds() {
    await extension.activate();
    const view = await profile(async () => {
      await ours('lock');
      await execute('conflictSlides.conflicts.focus');
      await ours('show', { content: 'ours' });
      await ours('acceptAndNext');
      await ours('quit');
      await sleep(3000);
    }, 'view');
    const path = join(folder, 'many.txt');
    assert.equal(extension.exports.parse(readFileSync(path, 'utf8')).length, 10_000);
    const file = await profile(async () => {
      await execute('vscode.open', vscode.Uri.file(path));
      await sleep(3000);
      for (const command of ['lock', 'nextSlide', 'acceptAndNext', 'quit']) await ours(command);
      await ours('resolveAll', { content: 'base' });
      await sleep(2000);
    }, 'file');
    assert.equal(extension.exports.parse(editor().document.getText()).length, 0);
    return { view, file };
  },
};

export const run = () => JOBS[process.env.CONFLICT_SLIDES_JOB]();
