// The jobs that edit in a real git merge. Each prints its rows as soon as it has them.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { until } from '../../../test/support/until';
import { median, medianOf, printRow, samples, time } from './measure';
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

const builtIn: Record<string, number> = JSON.parse(process.env.CONFLICT_SLIDES_BUILT_IN ?? '{}');

/** Without our extension in the window, the figure is the built-in one's, and is kept for the run with ours. */
function compared(job: string, work: string, figure: number, unit = 'ms'): number {
  if (extension) printRow(work, figure, unit, job in builtIn ? ['built-in', builtIn[job]] : undefined);
  return figure;
}

export const EDITING_JOBS = {
  async slide() {
    for (const [name, size] of Object.entries({ small: SMALL, large: LARGE })) {
      const { later, first, bare } = await inFile(size, showSlides);
      printRow(`show a slide, ${name}`, later, 'ms', ['bare edit', bare]);
      printRow(`a lock's first slide, ${name}`, first, 'ms', ['bare edit', bare]);
    }
  },

  async keystroke() {
    const small = await inFile(SMALL, () => typeAt(50));
    await inFile(LARGE, async () => {
      const rounds: number[][] = [];
      // In turns, because one round is a few dozen samples, and the machine's load changes.
      while (rounds.length < 5) rounds.push([await typeAt(50), await typeAt(-1), await typeAt(1)]);
      const [far, beside, inside] = [0, 1, 2].map((place) => median(rounds.map((round) => round[place])));
      printRow('keystroke far from a conflict, large', far, 'ms', ['small', small]);
      printRow('keystroke beside a conflict, large', beside, 'ms', ['far', far]);
      printRow('keystroke inside a conflict, large', inside, 'ms', ['far', far]);
    });
  },

  async view() {
    const { open, closed } = await inFile(LARGE, compareView);
    printRow('show a slide with the Slides view open, large', open, 'ms', ['closed', closed]);
  },

  async accept() {
    const elapsed = await inFile(LARGE, async () => {
      await (extension ? ours('lock') : execute('merge-conflict.next'));
      return medianOf(5, 0, extension ? acceptOurs : acceptBuiltIn);
    });
    return compared('accept', 'accept and lock the next, large', elapsed);
  },

  lenses: async () => compared('lenses', 'lenses and decorations, large', await inFile(LARGE, drawLenses)),

  resolveAll: async () =>
    compared('resolveAll', '`resolveAll`, large', await medianOf(3, 0, () => inFile(LARGE, resolveAll))),

  async memory() {
    const before = await openAndClose(0, 10);
    return compared('memory', 'heap growth after 200 files', (await openAndClose(10, MEMORY_FILES)) - before, 'MB');
  },
};
