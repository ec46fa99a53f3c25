import assert from 'node:assert/strict';
import { diff3, nth, three, twoWay } from '../support/conflicts';
import {
  api,
  click,
  configure,
  editFromElsewhere,
  lenses,
  lensTitles,
  openText,
  run,
  says,
  show,
  text,
  undo,
  useEditor,
} from './support';

const ambiguous = twoWay('Install\n=======\no\n', 't\n');

describe('resolving without a lock', () => {
  useEditor();

  it('resolves the conflict at the cursor, and none when the cursor is outside', async () => {
    await openText(three(), 8);
    await run('resolve', { content: 'ours' });
    assert.equal(text(), three());
    await run('goToNext');
    await run('resolve', { content: 'theirs ours' });
    assert.deepEqual([text(), api().state()], [three(nth(1), 't2\no2\n'), undefined]);
  });

  it('keeps a side that is one blank line', async () => {
    await openText(`a\n${twoWay('\n', 't\n')}z\n`, 1);
    await run('resolve', { content: 'ours' });
    assert.equal(text(), 'a\n\nz\n');
  });

  it('resolves all, above or below as one edit', async () => {
    const expected = { all: three('t1\n', 't2\n', 't3\n'), above: three('t1\n'), below: three(nth(1), 't2\n', 't3\n') };
    for (const [scope, result] of Object.entries(expected)) {
      const document = await openText(three(), 8);
      await run('resolveAll', { content: 'theirs', scope });
      assert.deepEqual([text(), document.version], [result, 2]);
      await undo();
      assert.equal(text(), three());
    }
  });

  it('takes in the locked conflict, not its preview', async () => {
    await openText(three());
    await show('base');
    await run('resolveAll', { content: 'ours' });
    assert.deepEqual([text(), api().state()], [three('o1\n', 'o2\n', 'o3\n'), undefined]);
  });

  it('reverses all, and reverses them back', async () => {
    await openText(three());
    await run('resolveAll', { content: 'reverse' });
    assert.deepEqual(
      api()
        .parse(text())
        .map(({ ours, labels }) => `${labels.ours} ${ours}`),
      ['topic t1', 'topic t2', 'topic t3'],
    );
    await run('resolveAll', { content: 'reverse' });
    assert.equal(text(), three());
  });

  it('leaves ambiguous conflicts, and those that lack the content', async () => {
    await openText(three(ambiguous, twoWay('o\n', 't\n')));
    await says(/Changed 1 conflict.*ambiguous.*There is no base/, 'resolveAll', { content: 'base' });
    await says(/"scope" is "everything", but must be all/, 'resolveAll', { content: 'ours', scope: 'everything' });
    assert.equal(text(), three(ambiguous, twoWay('o\n', 't\n'), 'b3\n'));
    await run('resolveAll', { content: 'ours' });
    assert.equal(text(), three(ambiguous, 'o\n', 'b3\n'));
  });

  it('resolves 5,000 conflicts, and sides of one 500 kB line, in one edit', async () => {
    const long = (letter: string) => `${`${letter} `.repeat(250_000)}\n`;
    const document = await openText(twoWay('o\n', 't\n').repeat(5000) + diff3(long('o'), long('b'), long('t')));
    assert.ok((await lenses()).length < 1000);
    await run('resolveAll', { content: 'theirs' });
    assert.ok(text() === 't\n'.repeat(5000) + long('t'));
    assert.equal(document.version, 2);
  });

  it('keeps the text between more conflicts than it sends one by one, and those that it leaves', async () => {
    const file = (part: (n: number) => string) =>
      Array.from({ length: 1200 }, (_, n) => `line ${n}\n${n === 600 ? ambiguous : part(n)}`)
        .join('')
        .replaceAll('\n', '\r\n');
    await openText(file(nth));
    await run('resolveAll', { content: 'base' });
    assert.ok(text() === file((n) => `b${n}\n`));
    await undo();
    assert.ok(text() === file(nth));
  });

  it('resolves only the trivial conflicts', async () => {
    await openText(three(diff3('same\n', 'b\n', 'same\n'), nth(2), diff3('b\n', 'b\n', 'new\n')));
    await run('resolveTrivial');
    assert.equal(text(), three('same\n', nth(2), 'new\n'));
  });

  it('rewrites one conflict or all in another style, and minimizes one', async () => {
    const wide = diff3('x\no\ny\n', 'x\nb\ny\n', 'x\nt\ny\n');
    await openText(wide + nth(2));
    await run('rewriteAll', { style: 'mergediff' });
    assert.deepEqual(
      api()
        .parse(text())
        .map(({ dialect }) => dialect),
      ['mergediff', 'mergediff'],
    );
    await run('rewriteAll', { style: 'diff3' });
    assert.equal(text(), wide + nth(2));
    await run('lock');
    await run('minimize');
    assert.equal(text(), `x\n${diff3('o\n', 'b\n', 't\n')}y\n${nth(2)}`);
    await run('lockNext', { lockCurrent: true });
    await run('rewrite', { style: 'merge' });
    assert.equal(
      api()
        .parse(text())
        .filter(({ base }) => base === null).length,
      1,
    );
  });
});

describe('lenses', () => {
  useEditor();
  const find = async (title: string, line: number) =>
    (await lenses()).find((lens) => lens.command.title.includes(title) && lens.range.start.line === line);

  it('offer the base only where there is one, and become the controls while locked', async () => {
    await configure('conflictSlides.slideOrder', 'fixed');
    await openText(nth(1) + twoWay('o\n', 't\n'));
    const key = process.platform === 'darwin' ? 'Ctrl+M' : 'Alt+M';
    assert.deepEqual(await lensTitles(0), [`slides (${key})`, 'ours', 'theirs', 'both', 'base']);
    assert.deepEqual(await lensTitles(7), [`slides (${key})`, 'ours', 'theirs', 'both']);
    await click(await find('slides', 0));
    await click(await find('next', 0));
    await click(await find('next', 0));
    assert.deepEqual((await lensTitles(0)).slice(4), ['slide 2/5 · theirs (topic)', '⚠ drops ours: lacks “o1”']);
  });

  it('make one edit when clicked twice, even with a twin conflict below', async () => {
    await openText(nth(1) + nth(1));
    const lens = await find('theirs', 0);
    await Promise.all([click(lens), click(lens)]);
    assert.equal(text(), `t1\n${nth(1)}`);
  });

  it('find their conflict after lines were added above', async () => {
    const document = await openText(three());
    const lens = await find('both', 9);
    await editFromElsewhere(document, [0, 0, 0, 0], '\n'.repeat(8));
    await click(lens);
    assert.equal(text(), '\n'.repeat(8) + three(nth(1), 'o2\nt2\n'));
  });

  it('accept once when accept is clicked twice', async () => {
    await openText(three());
    await show('ours');
    const lens = await find('accept', 1);
    await Promise.all([click(lens), click(lens)]);
    assert.deepEqual(api().state().conflict.ours, ['o2']);
  });

  it('lock another conflict after restoring the first', async () => {
    await openText(three());
    await show('none');
    await click(await find('slides', 2));
    assert.deepEqual([text(), api().state().startLine], [three(), 9]);
  });

  it('can be turned off', async () => {
    await configure('conflictSlides.codeLens.enabled', false);
    await openText(three());
    assert.deepEqual(await lenses(), []);
  });
});
