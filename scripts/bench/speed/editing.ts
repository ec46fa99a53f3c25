// The jobs that edit in a real git merge. Without our extension in the window, the last four measure the built-in one.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { until } from '../../../test/support/until';
import { median, medianOf, samples, time } from './measure';
import { megabytesInUse, profile } from './profiler';
import { LARGE, MEMORY_FILES, SLIDES_VIEW, SMALL } from './texts';
import {
  close,
  conflictCount,
  editor,
  execute,
  extension,
  inFile,
  lenses,
  moveTo,
  open,
  ours,
  timeToChange,
} from './window';

const show = (content: string) => timeToChange(() => ours('show', { content }));
const flips = (count: number) => samples(count, 200, (round) => show(round % 2 ? 'ours' : 'theirs'));

async function showSlides() {
  await ours('lock');
  const later = median(await flips(15));
  const first = await medianOf(7, 0, async () => {
    await ours('skip');
    await sleep(400);
    return show('theirs');
  });
  const { startLine, conflict } = extension!.exports.state()!;
  await ours('accept');
  const bare = await medianOf(15, 200, (round) => {
    const edit = new vscode.WorkspaceEdit();
    const lines = round % 2 ? conflict.theirs : conflict.ours;
    edit.replace(editor().document.uri, new vscode.Range(startLine, 0, startLine + 2, 0), `${lines.join('\n')}\n`);
    return timeToChange(() => vscode.workspace.applyEdit(edit));
  });
  return { later, first, bare };
}

/** Our time for each key typed this many lines below the start of the sixth conflict. */
async function typeAt(offset: number): Promise<number> {
  const keys = 12;
  const line = extension!.exports.parse(editor().document.getText())[5].startLine + offset;
  // The pause lets each key cause all the deferred work that it can.
  const type = () => execute('type', { text: 'x' }).then(() => sleep(400));
  moveTo(line);
  await execute('workbench.action.focusActiveEditorGroup');
  await type();
  await sleep(600);
  const { own } = await profile(async () => {
    for (let key = 0; key < keys; key++) await type();
    await sleep(600);
  }, `typing-${editor().document.lineCount}-at-${offset}`);
  assert.ok(
    editor()
      .document.lineAt(line)
      .text.startsWith('x'.repeat(keys + 1)),
    'The keys did not arrive.',
  );
  return own / keys;
}

async function compareView() {
  const setView = (value?: string) =>
    vscode.workspace.getConfiguration('conflictSlides').update('slidesView', value, true);
  const linesInSight = () => editor().visibleRanges[0].end.line - editor().visibleRanges[0].start.line;
  const times = { closed: [] as number[], open: [] as number[] };
  // In turns, so that a change in the machine's load falls on both.
  for (const firstPaintMs of [4000, 1500]) {
    await setView('manual');
    await execute('workbench.action.closePanel');
    await ours('lock');
    await sleep(1000);
    times.closed.push(...(await flips(10)));
    const withoutView = linesInSight();
    await ours('quit');
    await setView('onLock');
    await ours('lock');
    await execute(`${SLIDES_VIEW}.focus`, { preserveFocus: true });
    await until(() => (assert.ok(linesInSight() < withoutView - 3, 'The Slides view did not open.'), true));
    await sleep(firstPaintMs);
    times.open.push(...(await flips(10)));
    await ours('quit');
  }
  await setView(undefined);
  return { closed: median(times.closed), open: median(times.open) };
}

async function acceptOurs(): Promise<number> {
  await show('theirs');
  await sleep(1000);
  return time(() => ours('acceptAndNext'));
}

async function acceptBuiltIn(): Promise<number> {
  await sleep(1000);
  return time(async () => {
    await timeToChange(() => execute('merge-conflict.accept.incoming'));
    await execute('merge-conflict.next');
  });
}

async function drawLenses(): Promise<number> {
  const request = await medianOf(3, 0, async () => {
    await editor().edit((edit) => edit.insert(new vscode.Position(0, 0), 'x'));
    await sleep(2500);
    return time(lenses);
  });
  const jumps = 6;
  const scrolling = await profile(async () => {
    for (let jump = 1; jump <= jumps; jump++) {
      editor().revealRange(new vscode.Range(jump * 5000, 0, jump * 5000, 0));
      await sleep(700);
    }
  }, 'scrolling');
  return request + scrolling.own / jumps;
}

async function resolveAll(): Promise<number> {
  const elapsed = await timeToChange(() =>
    extension ? ours('resolveAll', { content: 'theirs' }) : execute('merge-conflict.accept.all-incoming'),
  );
  assert.equal(conflictCount(), 0);
  return elapsed;
}

async function openAndClose(from: number, to: number): Promise<number> {
  for (let file = from; file < to; file++) await open(`${file}.txt`).then(lenses).then(close);
  await sleep(3000);
  return megabytesInUse();
}

export const EDITING_JOBS = {
  slide: async () => ({ small: await inFile(SMALL, showSlides), large: await inFile(LARGE, showSlides) }),
  keystroke: async () => ({
    small: await inFile(SMALL, () => typeAt(50)),
    ...(await inFile(LARGE, async () => ({
      far: await typeAt(50),
      beside: await typeAt(-1),
      inside: await typeAt(1),
    }))),
  }),
  view: () => inFile(LARGE, compareView),
  accept: () =>
    inFile(LARGE, async () => {
      await (extension ? ours('lock') : execute('merge-conflict.next'));
      return medianOf(5, 0, extension ? acceptOurs : acceptBuiltIn);
    }),
  lenses: () => inFile(LARGE, drawLenses),
  resolveAll: () => medianOf(3, 0, () => inFile(LARGE, resolveAll)),
  async memory() {
    const before = await openAndClose(0, 10);
    return (await openAndClose(10, MEMORY_FILES)) - before;
  },
};
