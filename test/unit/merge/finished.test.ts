import assert from 'node:assert/strict';
import { ConflictIndex } from '../../../src/markers/conflictIndex';
import { lineSource } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { markersIn } from '../../../src/markers/quoted';
import { conflictsAtBase, isSameConflict } from '../../../src/merge/atBase';
import { FileHistory } from '../../../src/merge/history';
import { hasMixedLineEnds, restoreLineEnds } from '../../../src/merge/lineEnds';
import { settingsFile, twoWay } from '../../support/conflicts';

describe('conflicts that stand at their base', () => {
  const versions = { base: settingsFile(1, 10), ours: settingsFile(2, 20), theirs: settingsFile(3, 30) };
  const linesAtBase = (text: string, of = versions) => conflictsAtBase(of, text).map(({ range }) => range.start);

  it('are found where they now stand, whatever the line ends', () => {
    assert.deepEqual(linesAtBase(versions.base), [1, 6]);
    assert.deepEqual(linesAtBase(`\uFEFFnew\n${settingsFile(3, 10)}`.replaceAll('\n', '\r\n')), [7]);
    assert.deepEqual(linesAtBase(settingsFile(2, 'by hand')), []);
  });

  it('do not include added blocks that a diff could place a line further', () => {
    const file = (added: string) => `a() {\n}\n\n${added}z() {\n}\n`;
    const added = { base: file(''), ours: file('o() {\n}\n\n'), theirs: file('t() {\n}\n\n') };
    assert.deepEqual(linesAtBase(file('t() {\n}\n\no() {\n}\n\n'), added), []);
    assert.equal(linesAtBase(file(''), added).length, 1);
  });

  it('are matched with the conflicts of the file, also where a tool joined those', () => {
    const [first, second] = conflictsAtBase(versions, versions.base);
    const single = { ours: ['value = 2'], theirs: ['value = 3'] };
    const joined = { ours: ['value = 2', 'x', 'value = 20'], theirs: ['value = 3', 'x', 'value = 30'] };
    assert.deepEqual(
      [single, joined].flatMap((it) => [isSameConflict(it, first), isSameConflict(it, second)]),
      [true, false, true, true],
    );
  });
});

describe('mixed line ends', () => {
  it('are told from one kind, and markers do not count', () => {
    const texts = ['a\nb\n', 'a\r\nb', `a\r\n${twoWay('o\r\n', 't\r\n')}`, 'a\r\nb\n', 'a\rb\n', '\na\r\n'];
    assert.deepEqual(texts.map(hasMixedLineEnds), [false, false, false, true, true, true]);
  });

  it('go back to the lines that merged cleanly, as the side that changed them has them', () => {
    const versions = {
      base: 'a\r\nb\nc\n1\nd\re\nf\n',
      ours: 'a\r\nb\nc\n2\nd\re\nf\n',
      theirs: 'a\r\nb\nc\n3\nd\re\nF\r\n',
    };
    assert.equal(restoreLineEnds(versions, 'mine\na\nb\nc\n3\nd\ne\nF'), 'mine\r\na\r\nb\nc\n3\nd\re\nF');
    assert.equal(restoreLineEnds(versions, 'a\nb\nc\n2\nd\ne\nF\n'), 'a\r\nb\nc\n2\nd\re\nF\r\n');
  });

  it('go to a resolution as the sides have them there, and stay as saved where the sides differ', () => {
    const restored = (file: (value: string) => string, saved: string) =>
      restoreLineEnds({ base: file('f(a, b)'), ours: file('f(x, b)'), theirs: file('f(a, y)') }, saved);
    assert.equal(
      restored((it) => `${it}\r`, 'f(x, y)\nmore\n'),
      'f(x, y)\rmore\r',
    );
    assert.equal(
      restored((it) => `a\n${it}\r\nz\n`, 'a\nf(x, y)\ng()\nz\n'),
      'a\nf(x, y)\r\ng()\r\nz\n',
    );
    const converted = { base: 'a\nb\n', ours: 'a\nB\n', theirs: 'a\r\nb\r\n' };
    for (const saved of ['a\nB\n', 'a\r\nB\r\n']) assert.equal(restoreLineEnds(converted, saved), saved);
  });
});

describe('quoted markers', () => {
  it('are text until they are edited', () => {
    const sample = `${twoWay('mine\n', 'yours\n')}text\n>>>>>>> origin/main\n`;
    const text = twoWay('o\n', 't\n') + sample;
    const index = new ConflictIndex(text, { quoted: markersIn(sample) });
    assert.deepEqual([index.count, index.at(0).ours, index.problems], [1, ['o'], []]);
    assert.equal(index.update({ start: 6, oldEnd: 7, newEnd: 7 }, lineSource(text.replace('mine', 'my'))), false);
  });
});

describe('a conflict beside an edit', () => {
  it('is analysed from the lines near it alone, when asked so', () => {
    const file = (value: number) => settingsFile(...Array(200).fill(0), value, ...Array(200).fill(0));
    const text = file(0).replace(
      '[part 200]\nvalue = 0\n',
      `[part 200] typed\n${twoWay('value = 2\n', 'value = 3\n')}`,
    );
    const source = lineSource(text);
    let reads = 0;
    const counted = { lineCount: source.lineCount, line: (index: number) => (reads++, source.line(index)) };
    const history = new FileHistory({ base: file(1), ours: file(2), theirs: file(3) });
    assert.deepEqual(history.analyze(parse(text)[0], counted, 'nearby').conflict.base, ['value = 1']);
    assert.ok(reads < 100, `${reads} lines were read`);
  });
});
