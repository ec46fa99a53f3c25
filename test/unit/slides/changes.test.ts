import assert from 'node:assert/strict';
import { lineSource, splitLines } from '../../../src/markers/lines';
import { withoutPause } from '../../../src/merge/steps';
import { editedRemovals, findMoved } from '../../../src/slides/changes/moved';
import { sideChanges } from '../../../src/slides/changes/sideChanges';
import { sideRows } from '../../../src/slides/changes/sideRows';
import { conflictOf, diff3, manySided, twoWay } from './marked';

const ROOMY = { lines: 50, width: 80 };
const SIGNS = { same: ' ', spacing: '~', edited: '~', added: '+', removed: '-' };
const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
const numbered = (count: number, line: (n: number) => string) =>
  lines(...Array.from({ length: count }, (_, n) => line(n)));
const changesOf = (text: string) => withoutPause(sideChanges(conflictOf(text)));

/** A row as text: `=` for shared, `…` for a gap above it, and its words marked as `git diff --word-diff` does. */
function spell({ kind, pieces, shared, gap, more }) {
  const marked = pieces.map(({ kind, text }) => ({ same: text, added: `{+${text}+}`, removed: `[-${text}-]` })[kind]);
  return `${gap ? '…' : ''}${shared ? '=' : SIGNS[kind]}${marked.join('')}${more ? ` (${more} more)` : ''}`;
}

const rowsOf = (text: string, room = ROOMY) => changesOf(text).map((side) => sideRows(side, [], room).map(spell));

describe('what a side changed', () => {
  const CASES: [name: string, base: string, side: string, rows: string[]][] = [
    ['a word', 'f(a, 1)', 'f(a, 2)', ['~f(a, [-1-]{+2+})']],
    ['a version, whole', 'v = "1.2.3"', 'v = "1.3.0"', ['~v = "[-1.2.3-]{+1.3.0+}"']],
    ['a first word', '  let a = 1', '  a = 1', ['~[-let-] a = 1']],
    ['a prefix', 'see a.b', 'see b', ['~see [-a.-]b']],
    [
      'a line made much longer',
      'go(a, b)',
      'go(a, b) if x and y or z and w or v',
      ['~go(a, b) {+if x and y or z and w or v+}'],
    ],
    ['unlike lines', 'return total', 'throw error', ['-return total', '+throw error']],
    ['a line among new ones', 'a = f(1)', 'x\na = f(2)\ny', ['+x', '~a = f([-1-]{+2+})', '+y']],
    ['indentation alone', 'a\nb', 'a\n\tb', [' a', '~{+→+}b']],
    ['a word in a line that was indented', 'go(1)', '    go(2)', ['~go([-1-]{+2+})']],
    ['text wrapped anew', 'f(one, two, three)', 'f(\n  one,\n  two,\n  four)', ['~f( one, two, [-three-]{+four+})']],
  ];
  for (const [name, base, side, rows] of CASES) {
    it(`shows ${name}`, () => assert.deepEqual(rowsOf(diff3(lines(side), lines(base), lines(base)))[0], rows));
  }

  it('sets aside what both sides did, and marks where their new lines differ', () => {
    const added = (port) => lines('host = local', `port = ${port}`);
    const expected = [80, 81].map((port) => ['=host = local', `+port = {+${port}+}`]);
    assert.deepEqual(rowsOf(diff3(added(80), '', added(81))), expected);
    assert.deepEqual(rowsOf(twoWay(added(80), added(81))), expected, 'with no base');
  });

  it('spells an added line exactly, whatever its rival has', () => {
    const [ours] = rowsOf(diff3('go(one, two);\n', '', 'go(zero, one, two) ? 1 : 0;\n'));
    assert.deepEqual(ours, ['+go(one, two);']);
  });

  it('has a column for each of three sides', () => {
    const text = manySided(['f(1, 0, 0)\n', 'f(0, 2, 0)\n', 'f(0, 0, 3)\n'], 'f(0, 0, 0)\n');
    assert.deepEqual(rowsOf(text).flat(), ['~f([-0-]{+1+}, 0, 0)', '~f(0, [-0-]{+2+}, 0)', '~f(0, 0, [-0-]{+3+})']);
  });

  it('folds unchanged lines first, then long runs, and never a whole run', () => {
    const base = numbered(20, (n) => `keep ${n} = 0`);
    const text = diff3(numbered(9, (n) => `new ${n}`) + base.replace('19 = 0', '19 = 1'), base, base);
    const edit = '~keep 19 = [-0-]{+1+}';
    assert.deepEqual(rowsOf(text, { lines: 3, width: 80 })[0], ['+new 0', '+new 1 (7 more)', `…${edit}`]);
    assert.deepEqual(rowsOf(text, { lines: 1, width: 80 })[0], ['+new 0 (8 more)', `…${edit}`]);
    assert.deepEqual(rowsOf(text, { lines: 12, width: 80 })[0].slice(9), [' keep 0 = 0', '… keep 18 = 0', edit]);
  });

  it('shows the removed line that the other side edited, and white space last', () => {
    const base = numbered(9, (n) => `value ${n} = 0`);
    const room = { lines: 2, width: 80 };
    assert.deepEqual(rowsOf(diff3('', base, base.replace('7 = 0', '7 = 1')), room)[0], [
      '-value 0 = 0',
      '-value 7 = 0 (7 more)',
    ]);
    const indented = base.replaceAll('value', ' value').replaceAll(/([26]) = 0/g, '$1 = 1');
    assert.deepEqual(rowsOf(diff3(indented, base, base), { ...room, lines: 3 })[0], [
      '~{+·+}value 0 = 0 (6 more)',
      '~value 2 = [-0-]{+1+}',
      '~value 6 = [-0-]{+1+}',
    ]);
  });

  it('folds the unchanged stretches of a long line, and splits no character', () => {
    const line = (n) => `${'😀'.repeat(100)} x = ${n} ${'😀'.repeat(100)}\n`;
    assert.deepEqual(rowsOf(diff3(line(2), line(1), line(1)), { lines: 1, width: 20 })[0], [
      '~…😀😀😀 x = [-1-]{+2+} 😀😀…',
    ]);
  });

  it('gives little for 5,000 edited lines, and for a line of 500 kB', () => {
    const version = (value) => numbered(5000, (n) => `item${n} = ${value}`);
    assert.deepEqual(rowsOf(diff3(version(1), version(0), version(2)), { lines: 2, width: 80 })[1], [
      '~item0 = [-0-]{+2+}',
      '~item1 = [-0-]{+2+} (4998 more)',
    ]);
    const [ours, base, theirs] = ['o', 'b', 't'].map((end) => `${'word '.repeat(100_000)}${end}\n`);
    assert.ok(rowsOf(diff3(ours, base, theirs)).join().length < 5000);
  });
});

describe('moved lines', () => {
  const block = (limit) =>
    lines('function retry(task) {', `  const attempts = ${limit};`, '  return run(task, attempts);');
  const filler = numbered(30, (n) => `filler ${n}`);
  const conflict = diff3(block(5), block(3), '');
  const range = { start: 0, end: splitLines(conflict).length };
  const [removal] = editedRemovals(changesOf(conflict));
  const find = (below: string, versions?) =>
    withoutPause(findMoved(removal, lineSource(conflict + below), range, versions));

  it('are looked for only where one side removed what the other edited', () => {
    assert.deepEqual([removal.side, removal.edited], ['theirs', 'const attempts = 3;']);
    for (const text of [
      diff3(block(5), block(3), block(4)),
      diff3(block(3), block(3), ''),
      diff3('a = 2\n', 'a = 1\n', ''),
    ]) {
      assert.deepEqual(editedRemovals(changesOf(text)), []);
    }
    const grown = block(3).replace('  return', '  log(task);\n  return');
    assert.equal(editedRemovals(changesOf(diff3('', block(3), grown)))[0].side, 'ours');
  });

  it('are found at the edited line, however they are indented', () => {
    const below = filler + block(3).replaceAll(/^(?=.)/gm, '\t');
    assert.equal(find(below, { base: block(3) + filler, ours: block(5) + filler, theirs: below }), range.end + 31);
    assert.equal(find(below), range.end + 31);
  });

  it('are not an older copy, a single stray line, or the conflict itself', () => {
    const below = filler + block(3);
    assert.equal(find(below, { base: block(3) + below, ours: block(5) + below, theirs: below }), undefined);
    assert.equal(find('return run(task, attempts);\n'), undefined);
    assert.equal(find(filler), undefined);
  });
});
