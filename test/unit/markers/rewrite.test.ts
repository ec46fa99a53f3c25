import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from '../../../src/markers/parse';
import { printConflict } from '../../../src/markers/print';
import { readings } from '../../../src/markers/readings';
import { minimized, restyled, reversed, reversedWithoutBase, withoutBase } from '../../../src/markers/rewrite';
import { only, sample, samples, textOf, threeWay, twoWay } from './support';

const swap = ([first, second, ...rest]) => [second, first, ...rest];

/** Reads rewritten lines where they would stand: a closer without a line end stays without one. */
function readBack(lines, original) {
  const conflict = only(lines.join('\n') + (original.unterminated?.padded ? '' : '\n'));
  assert.deepEqual([conflict.found, conflict.ambiguous], [lines, false]);
  return conflict;
}

function checkRewrites(conflict) {
  const { sides, bases } = conflict;
  const back = readBack(reversed(conflict), conflict);
  assert.deepEqual([back.sides, back.bases], [swap(sides), bases]);
  if (sides.length > 2) return;
  for (const [lines, expected] of [
    [withoutBase(conflict), sides],
    [reversedWithoutBase(conflict), swap(sides)],
  ]) {
    const read = readBack(lines, conflict);
    assert.deepEqual([read.sides, read.base], [expected, null]);
  }
  for (const style of bases.length > 0 ? ['merge', 'diff3', 'mergediff'] : ['merge']) {
    const read = readBack(restyled(conflict, style), conflict);
    assert.deepEqual([read.dialect, read.sides, read.bases], [style, sides, style === 'merge' ? [] : bases]);
  }
}

describe('rewriting', () => {
  for (const { name, text } of samples.filter(({ expected }) => expected.conflicts.length > 0)) {
    it(`${name} keeps its sides, dialect, proposal and line ends`, () => {
      for (const conflict of parse(text).flatMap(readings)) {
        checkRewrites(conflict);
        const back = readBack(reversed(conflict), conflict);
        assert.equal(back.dialect, conflict.dialect.replace('same-change', 'diff3'));
        assert.deepEqual(back.proposal, conflict.proposal);
        assert.deepEqual(back.unterminated?.sides, conflict.unterminated && swap(conflict.unterminated.sides));
        if (back.dialect !== 'perforce') assert.equal(back.labels.ours, conflict.labels.theirs);
        assert.deepEqual(readBack(reversed(back), back).labels, conflict.labels);
      }
    });
  }

  it('keeps sides that are full of look-alikes', () => {
    const alike = [
      '=======',
      '========',
      '<<<<<<< a',
      '>>>>>>> b',
      '||||||| c',
      '------- d',
      '+++++++ e',
      '++++++',
      '------',
    ];
    const lines = fc.array(fc.constantFrom('x', '', 'a+b', 'y=======', 'z||||||| base', '%%%%%%%', ...alike), {
      maxLength: 4,
    });
    const dialect = fc.constantFrom('merge', 'diff3', 'mergediff', 'jj-diff', 'jj-snapshot');
    const property = fc.property(lines, lines, lines, dialect, (ours, base, theirs, style) => {
      const draft = { sides: [ours, theirs], bases: [base], labels: { ours: 'o', theirs: 't' }, markerSize: 20 };
      checkRewrites({ ...only(textOf(printConflict(draft, style))), markerSize: 7 });
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('widens the markers of a reading that would be ambiguous again', () => {
    const [reading] = readings(only(twoWay('Install\n=======\n', 't\n')));
    assert.deepEqual(reversed(reading), ['<<<<<<<< b', 't', '========', 'Install', '=======', '>>>>>>>> HEAD']);
    assert.equal(withoutBase(reading)[0], '<<<<<<<< HEAD');
  });

  it("exchanges the names in Perforce's labels", () => {
    const { labels } = only(textOf(reversed(only(sample('perforce-basic-typed')))));
    assert.deepEqual(
      [labels.ours, labels.theirs],
      ['YOURS //depot/pottery/notes.txt#4', 'THEIRS //ann-studio/pottery/notes.txt'],
    );
  });

  it("moves to git's markers when Darcs's would be ambiguous again", () => {
    for (const reading of readings(only(sample('darcs-basic').replace('ramp = slow', '='.repeat(13)))))
      checkRewrites(reading);
  });

  it("moves three such sides to Jujutsu's", () => {
    for (const reading of readings(only(sample('darcs-3-sides').replace('peak = 1100', '='.repeat(13))))) {
      assert.deepEqual(readBack(reversed(reading), reading).sides, swap(reading.sides));
    }
  });

  it('never drops a third side', () => {
    for (const conflict of ['darcs-3-sides', 'jj-diff-3-sides'].map((name) => only(sample(name)))) {
      const results = [
        withoutBase(conflict),
        reversedWithoutBase(conflict),
        restyled(conflict, 'merge'),
        restyled(conflict, 'diff3'),
      ];
      assert.deepEqual(results, Array(4).fill(undefined));
    }
  });

  it('needs a base for a style with one, and takes a recovered one', () => {
    const conflict = only(twoWay('o\n', 't\n'));
    assert.deepEqual([restyled(conflict, 'diff3'), restyled(conflict, 'mergediff')], [undefined, undefined]);
    const recovered = { ...conflict, base: ['b'], bases: [['b']] };
    assert.deepEqual(only(textOf(restyled(recovered, 'diff3'))).base, ['b']);
    assert.deepEqual(reversed(recovered), reversed(conflict));
  });
});

describe('minimized', () => {
  const minimize = (text) => textOf(minimized(only(text)));

  it('moves shared edges out, from the base too', () => {
    assert.equal(minimize(threeWay('a\no\nz\n', 'a\nb\nz\n', 'a\nt\nz\n')), `a\n${threeWay('o\n', 'b\n', 't\n')}z\n`);
  });
  it('drops a base that does not fit between the moved lines', () => {
    assert.equal(minimize(threeWay('o\nnew\n', 'old\n', 't\nnew\n')), `${twoWay('o\n', 't\n')}new\n`);
    assert.equal(minimize(threeWay('x\no\nx\n', 'x\n', 'x\nt\nx\n')), `x\n${twoWay('o\n', 't\n')}x\n`);
  });
  it('moves a line only once', () => {
    assert.equal(minimize(twoWay('x\n', 'x\nx\n')), `x\n${twoWay('', 'x\n')}`);
  });
  it('leaves just the lines of equal sides', () => {
    assert.equal(minimize(threeWay('x\n', 'b\n', 'x\n')), 'x\n');
  });
  it('changes nothing when nothing is shared', () => {
    assert.equal(minimize(threeWay('o\n', 'b\n', 't\n')), threeWay('o\n', 'b\n', 't\n'));
  });
  it('moves only what the bases share too when there are three sides', () => {
    const darcs = (base, ...sides) =>
      textOf(printConflict({ sides, bases: [base], labels: {}, markerSize: 7 }, 'darcs'));
    const moved = minimize(darcs(['a', 'b'], ['a', '1', 'z'], ['a', '2', 'z'], ['a', '3', 'z']));
    assert.equal(moved, `a\n${darcs(['b'], ['1', 'z'], ['2', 'z'], ['3', 'z'])}`);
  });
  it('keeps a last line without a line end inside the markers', () => {
    assert.equal(minimize('<<<<<<< o\na\nz=======\na\nt\nz\n>>>>>>> t\n'), 'a\n<<<<<<< o\nz=======\nt\nz\n>>>>>>> t\n');
  });
  it('trims a proposal with the sides', () => {
    const proposal = (lines) => `<<<<<<< 'x' automerge algorithm yields:\n${lines}>>>>>>>\n`;
    assert.equal(
      minimize(twoWay('a\no\n', 'a\nt\n') + proposal('a\np\n')),
      `a\n${twoWay('o\n', 't\n')}${proposal('p\n')}`,
    );
  });
});
