import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { diff3, nth, three, twoWay } from '../support/conflicts';
import {
  afterTest,
  api,
  configure,
  editor,
  execute,
  moveTo,
  open,
  openText,
  run,
  says,
  newFile,
  takeFaults,
  show,
  tabs,
  text,
  undo,
  until,
  useEditor,
} from './support';

describe('slides', () => {
  useEditor();

  it('locks the conflict at the cursor, else the next, and changes no text', async () => {
    const document = await openText(three(), 8);
    await run('lock');
    assert.equal(api().state().startLine, 9);
    assert.deepEqual(api().state().lines, nth(2).trimEnd().split('\n'));
    assert.equal(api().state().uri.toString(), document.uri.toString());
    assert.equal(document.version, 1);
  });

  it('cycles through the fixed deck and back to the conflict, either way', async () => {
    await configure('conflictSlides.slideOrder', 'fixed');
    await openText(three(), 3);
    const stops = ['o1\n', 't1\n', 'b1\n', 'o1\nt1\n', 't1\no1\n'];
    for (const [command, order] of [
      ['nextSlide', stops],
      ['previousSlide', stops.toReversed()],
    ] as const) {
      for (const stop of [...order, nth(1)]) {
        await run(command);
        assert.equal(text(), three(stop));
      }
    }
  });

  it('makes one slide of equal texts', async () => {
    await configure('conflictSlides.slideOrder', 'fixed');
    await openText(diff3('', '', 't\n'));
    const seen = [];
    for (let step = 0; step < 3; step++) seen.push(await run('nextSlide').then(text));
    assert.deepEqual(seen, ['', 't\n', diff3('', '', 't\n')]);
  });

  it('leads the ranked deck with a merge of both edits, which `suggested` also gives', async () => {
    await openText(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'));
    await run('nextSlide');
    assert.equal(text(), 'f(b, 2)\n');
    await show('ours');
    await show('suggested');
    assert.equal(text(), 'f(b, 2)\n');
  });

  it('suggests what was written for a twin conflict, until the tab of a file in no repository closes', async () => {
    const { uri } = await openText(nth(1) + nth(1));
    const written = 't1\nb1\no1\n';
    await run('resolve', { content: 'theirs base ours' });
    await show('suggested');
    await run('accept');
    assert.equal(text(), written + written);
    await execute('workbench.action.revertAndCloseActiveEditor');
    await until(() => tabs().length === 0);
    await open(uri, 7);
    await show('suggested');
    assert.equal(api().state().startLine, 7);
    assert.notEqual(text(), nth(1) + written);
  });

  it('shows every content', async () => {
    await openText(three(), 1);
    const reversed = (base: string) => `<<<<<<< topic\nt1\n${base}=======\no1\n>>>>>>> HEAD\n`;
    const contents = {
      local: 'o1\n',
      other: 't1\n',
      side1: 'o1\n',
      'theirs base ours': 't1\nb1\no1\n',
      none: '',
      reverse: reversed('||||||| base\nb1\n'),
      'forward-nobase': twoWay('o1\n', 't1\n'),
      'reverse-nobase': reversed(''),
      forward: nth(1),
    };
    for (const [content, expected] of Object.entries(contents)) {
      await show(content);
      assert.equal(text(), three(expected), content);
    }
  });

  it('changes nothing for a base or side that is not there, or a word that is no content', async () => {
    await openText(twoWay('o\n', 't\n'));
    await show('ours');
    for (const content of ['base', 'theirs base']) await says(/There is no base/, 'show', { content });
    await says(/There is no side3: the conflict has 2 sides/, 'show', { content: 'side3' });
    for (const content of ['mine', 'ours none', '']) await says(/is not a content/, 'show', { content });
    await says(/"reverse" is not a content for this command/, 'append', { content: 'reverse' });
    assert.equal(text(), 'o\n');
  });

  it('advances to the first slide, and accepts it only once it has been on screen', async () => {
    await configure('conflictSlides.slideOrder', 'fixed');
    await openText(three());
    await Promise.all([run('advance'), run('advance'), run('advance')]);
    assert.deepEqual([text(), api().state().startLine], [three('o1\n'), 1]);
    await sleep(320);
    await Promise.all([run('advance'), run('advance')]);
    assert.deepEqual([text(), api().state().lines], [three('o1\n', 'o2\n'), ['o2']]);
  });

  it('learns nothing from a choice that was undone', async () => {
    const decks = [];
    for (const undone of [false, true]) {
      await openText(three(), 9);
      if (undone) await run('resolve', { content: 'none' }).then(undo);
      moveTo(1);
      await run('resolve', { content: 'theirs' });
      const deck = [];
      for (let slide = 0; slide < 3; slide++) deck.push(await run('nextSlide').then(() => api().state().lines));
      decks.push(deck);
      await run('quit');
    }
    assert.deepEqual(decks[1], decks[0]);
  });

  it('acts on the file that a menu names, not on the one that is locked beside it', async () => {
    const first = await openText(three());
    await show('ours');
    const { document } = await vscode.window.showTextDocument(newFile(nth(4)), { viewColumn: vscode.ViewColumn.Two });
    await run('nextSlide', document.uri);
    assert.deepEqual([first.getText(), api().state().uri.path], [three(), document.uri.path]);
  });

  it('flashes and describes the lock without a change, and shows the section that is picked', async () => {
    await openText(three(), 9);
    await says(/No conflict is locked/, 'flash');
    await run('lock');
    await run('flash');
    await run('info');
    assert.equal(text(), three());
    await until(async () => {
      await execute('workbench.action.acceptSelectedQuickOpenItem');
      return text() === three(nth(1), 'o2\n');
    });
  });

  it('lets an unexpected error out, with its stack in the log', async () => {
    await openText(three());
    const broken = Object.defineProperty({}, 'content', { get: () => undefined.content });
    await assert.rejects(async () => run('show', broken), TypeError);
    assert.match(takeFaults().join(), /TypeError.*\n\s+at /);
  });

  it('appends from nothing, and steps back one slide or append at a time', async () => {
    await openText(three(), 1);
    for (const content of ['theirs', 'base', 'theirs']) await run('append', { content });
    assert.equal(text(), three('t1\nb1\nt1\n'));
    await show('ours');
    for (const earlier of ['t1\nb1\nt1\n', 't1\nb1\n', 't1\n', nth(1), nth(1)]) {
      await run('stepBack');
      assert.equal(text(), three(earlier));
    }
    assert.ok(api().state());
  });

  for (const [place, above, below] of [
    ['first line', '', 'z\n'],
    ['last line', 'a\n', ''],
    ['whole file', '', ''],
  ]) {
    for (const ending of below ? ['\n'] : ['\n', '']) {
      it(`shows an empty slide as the ${place}${ending ? '' : ', with no final newline'}`, async () => {
        const original = above + nth(1).slice(0, -1) + ending + below;
        const document = await openText(original);
        await show('none');
        assert.equal(text(), above + below);
        await show('theirs');
        assert.equal(text(), `${above}t1${ending}${below}`);
        await show('none');
        await run('quit');
        assert.deepEqual([text(), document.isDirty], [original, false]);
        await show('none');
        await run('accept');
        assert.equal(text(), above + below);
      });
    }
  }

  it('carries out commands in order when none waits for the last', async () => {
    await openText(three());
    const append = (content: string) => run('append', { content });
    await Promise.all([
      run('lock'),
      show('base'),
      append('ours'),
      run('acceptAndNext'),
      run('skip'),
      append('theirs'),
      run('accept'),
    ]);
    assert.equal(text(), three('b1\no1\n', nth(2), 't3\n'));
  });

  it('takes one Undo for each accepted conflict, even across saves', async () => {
    const document = await openText(three());
    await show('base');
    await document.save();
    await show('forward');
    await show('theirs');
    await document.save();
    await show('ours');
    await run('acceptAndNext');
    await show('ours');
    await run('skip');
    await show('none');
    await show('theirs');
    await run('accept');
    assert.equal(text(), three('o1\n', nth(2), 't3\n'));
    await undo();
    assert.equal(text(), three('o1\n'));
    await undo();
    assert.equal(text(), three());
  });

  it("follows the editor's own Undo and stays locked", async () => {
    await openText(three());
    await show('ours');
    await undo();
    assert.equal(text(), three());
    await until(() => api().state().lines.length === 7);
    await show('theirs');
    assert.equal(text(), three('t1\n'));
  });

  it("keeps the user's unsaved typing when it quits", async () => {
    await openText(three());
    await execute('workbench.action.focusActiveEditorGroup');
    await execute('type', { text: 'x' });
    await show('ours');
    await run('quit');
    assert.equal(text(), `x${three()}`);
  });

  it('leaves the text identical and unmodified after any commands and a quit', async function () {
    this.timeout(180_000);
    const contents = [
      'ours',
      'theirs',
      'base',
      'none',
      'theirs ours',
      'suggested',
      'forward',
      'reverse',
      'reverse-nobase',
    ];
    const command = fc.oneof(
      fc.constantFrom('nextSlide', 'previousSlide', 'stepBack', 'skip', 'select').map((name) => [name]),
      fc.constantFrom(...contents).map((content) => ['show', { content }]),
      fc.constantFrom('ours', 'theirs', 'base').map((content) => ['append', { content }]),
    );
    await configure('conflictSlides.continueToNextFile', false);
    for (const original of [
      three(),
      (diff3('', '\n', '😀\t\n') + twoWay('o\n', '')).replaceAll('\n', '\r\n').trimEnd(),
    ]) {
      const document = await openText(original);
      const property = fc.asyncProperty(fc.array(command, { minLength: 3, maxLength: 10 }), async (commands) => {
        await Promise.all([run('lock'), ...commands.map(([name, args]) => run(name as string, args)), run('quit')]);
        assert.deepEqual([document.getText(), document.isDirty, api().state()], [original, false, undefined]);
      });
      await fc.assert(property, { seed: 2026, numRuns: 12, endOnFailure: true });
    }
  });

  it('keeps the cursor in the region, unless that is turned off', async () => {
    await openText(three(), 9);
    await show('ours theirs');
    moveTo(0);
    await until(() => editor().selection.active.line === 9);
    moveTo(15);
    await until(() => editor().selection.active.line === 10);
    await run('select');
    assert.equal(editor().document.getText(editor().selection), 'o2\nt2');
    await configure('conflictSlides.confineCursor', false);
    moveTo(0);
    await run('reveal');
    assert.equal(editor().selection.active.line, 0);
  });

  it('fires an event for the lock, each slide and the unlock', async () => {
    await openText(three());
    const events = [];
    for (const name of ['onDidLock', 'onDidChangeSlide', 'onDidUnlock']) {
      const listener = api()[name]((lock) => events.push([name, lock.startLine, lock.lines[0], lock.conflict.ours[0]]));
      afterTest(() => listener.dispose());
    }
    await show('theirs');
    await run('acceptAndNext');
    await run('quit');
    assert.deepEqual(events, [
      ['onDidLock', 1, '<<<<<<< HEAD', 'o1'],
      ['onDidChangeSlide', 1, 't1', 'o1'],
      ['onDidUnlock', 1, 't1', 'o1'],
      ['onDidLock', 3, '<<<<<<< HEAD', 'o2'],
      ['onDidUnlock', 3, '<<<<<<< HEAD', 'o2'],
    ]);
  });

  it('offers parse, merge and suggest to other extensions', async () => {
    const merged = api().merge('f(a, 1)\n', 'f(a, 2)\n', 'f(b, 1)\n', { style: 'diff3' });
    assert.equal(merged.conflicts, 1);
    assert.deepEqual(api().parse(merged.text)[0].base, ['f(a, 1)']);
    assert.deepEqual((await api().suggest({ text: merged.text, index: 0 }))[0].lines, ['f(b, 2)']);
    await assert.rejects(api().suggest({ text: merged.text, index: 1 }), /conflict/);
  });
});
