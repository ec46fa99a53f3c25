import assert from 'node:assert/strict';
import { parse, scan } from '../../../src/markers/parse';
import { readings } from '../../../src/markers/readings';
import { only, sample, textOf, threeWay, twoWay } from './support';

const wide = (size) => twoWay('o\n', 't\n').replace(/^([<=>]){7}/gm, (_, sign) => sign.repeat(size));
const sizes = (text, markerSize?) => parse(text, { markerSize }).map((conflict) => conflict.markerSize);
const sidesOf = (conflict) => readings(conflict).map((reading) => reading.sides);

describe('parse', () => {
  it('keeps a side that is one blank line', () => {
    assert.deepEqual(only(`a\n${twoWay('\n', 't\n')}z\n`).sides, [[''], ['t']]);
  });

  it('tells an empty base from none', () => {
    assert.deepEqual(only(threeWay('o\n', '', 't\n')).base, []);
    assert.equal(only(twoWay('o\n', 't\n')).base, null);
  });

  it('reads a closer without a line end as one with', () => {
    assert.deepEqual(parse(twoWay('o\n', 't\n').trimEnd()), parse(twoWay('o\n', 't\n')));
  });

  it('reads markers without labels, with or without a trailing space', () => {
    for (const end of ['', ' ']) {
      const conflict = only(textOf([`<<<<<<<${end}`, 'o', `=======${end}`, 't', `>>>>>>>${end}`]));
      assert.deepEqual([conflict.sides, conflict.labels], [[['o'], ['t']], {}]);
    }
  });

  it('takes a wider block inside the base as its text', () => {
    const inner = '<<<<<<<<< T1\n1\n=========\n2\n>>>>>>>>> T2\n';
    const { conflicts, problems } = scan(threeWay('o\n', inner, 't\n') + twoWay('o2\n', 't2\n'));
    assert.deepEqual([conflicts.length, textOf(conflicts[0].base), problems], [2, inner, []]);
  });

  it('takes lines of other dialects in a side as its text', () => {
    for (const line of ['-------', '+++++++ x', '%%%%%%%', '####### x', '======= x', '<<<<', 'v v v v v v v']) {
      const conflict = only(twoWay(`${line}\n`, `${line}\n`));
      assert.deepEqual([conflict.sides, conflict.ambiguous], [[[line], [line]], false]);
    }
  });

  it('does not take branches named by a number for Pijul', () => {
    const { conflicts, problems } = scan('<<<<<<< 1\no\n=======\nt\n>>>>>>> 1\nx\n'.repeat(2));
    assert.deepEqual([conflicts.map(({ dialect }) => dialect), problems], [['merge', 'merge'], []]);
  });

  describe('marker size', () => {
    it('is any from 7 up unless one is asked for', () => {
      assert.deepEqual(sizes([3, 6, 7, 9, 100].map(wide).join('')), [7, 9, 100]);
      assert.deepEqual(sizes(wide(7) + wide(9), 0), [7, 9]);
    });
    it('leaves a quoted conflict of another width alone', () => {
      assert.deepEqual(sizes(wide(7) + wide(15), 15), [15]);
      assert.deepEqual(scan('<<<<<<< a\n\n=======\n', { markerSize: 15 }).problems, []);
    });
    it('may be under 7', () => {
      for (const size of [1, 2, 3, 4, 6]) assert.deepEqual(sizes(wide(size) + wide(9), size), [size]);
    });
    it('allows one more, which git writes after a rename', () => {
      assert.deepEqual(sizes(sample('git-diff3-rename-size8'), 7), [8]);
    });
  });

  describe('forms without a sample', () => {
    const forms = {
      'Jujutsu with bare markers': [
        ['<<<<<<<', '%%%%%%%', '-b', '+o', '+++++++', 't', '>>>>>>>'],
        [['o'], ['t']],
        [['b']],
      ],
      'Jujutsu with trimmed blank context': [
        ['<<<<<<< conflict 1 of 1', '%%%%%%% diff from base to side #1', '', '+o', '+++++++ side #2', '>>>>>>> x'],
        [['', 'o'], []],
        [['']],
      ],
      'Fossil up to 2.10': [
        sample('fossil-bom').replace('|||||||', '=======').split('\n'),
        [['peak = 1240'], ['peak = 1180']],
        [['peak = 1200']],
      ],
      'a change by theirs alone in Perforce': [
        ['>>>> ORIGINAL', 'b', '==== THEIRS', 't', '<<<<'],
        [['b'], ['t']],
        [['b']],
      ],
      'a change by both in Perforce': [['>>>> ORIGINAL', 'b', '==== BOTH x y', 'n', '<<<<'], [['n'], ['n']], [['b']]],
      'one side in Pijul': [['>>>>>>> 1 [AAAAAAAA]', 'a', '<<<<<<< 1'], [['a'], []], []],
      'nested blocks in Pijul': [
        ['>>>>>>> 1', '>>>>>>> 2', '======= 2', '<<<<<<< 2', '======= 1', 'b', '======= 1', 'c', '<<<<<<< 1'],
        [['>>>>>>> 2', '======= 2', '<<<<<<< 2'], ['b'], ['c']],
        [],
      ],
      'old Pijul': [['>'.repeat(32), 'a', '='.repeat(32), 'b', '<'.repeat(32)], [['a'], ['b']], []],
    };
    for (const [name, [lines, sides, bases]] of Object.entries(forms)) {
      it(name, () => {
        const conflict = only(textOf(lines));
        assert.deepEqual([conflict.sides, conflict.bases, scan(textOf(lines)).problems], [sides, bases, []]);
      });
    }
  });

  describe('glued markers', () => {
    const glued = (body) => `<<<<<<< working copy\n${body}>>>>>>> merge rev\n`;
    it('may follow content that ends in their own sign', () => {
      const conflict = only(glued('YQ=========\n</p>'));
      assert.deepEqual(
        [conflict.sides, conflict.unterminated.sides],
        [
          [['YQ=='], ['</p>']],
          [true, true],
        ],
      );
    });
    it('may follow ours alone', () => {
      const conflict = only(glued('o||||||| common ancestor\nb\n=======\nt\n'));
      assert.deepEqual([conflict.sides, conflict.base, conflict.ambiguous], [[['o'], ['t']], ['b'], false]);
      assert.deepEqual(conflict.unterminated, { sides: [true, false], bases: [false] });
    });
    it('count only at the end of the file', () => {
      assert.deepEqual(parse(`${glued('o=======\nt')}more\n`), []);
      assert.deepEqual(parse(`${glued('o=======\nt\n')}more\n`), []);
    });
    it('are not found in a banner', () => {
      assert.deepEqual(parse('<<<<<<< a\n=======\n// >>>>>>> END <<<<<<<\n'), []);
    });
    it('are not found in a comment rule', () => {
      const conflict = only(glued('// =======\n// ==========\n=======\nt\n'));
      assert.deepEqual([conflict.ours.length, conflict.ambiguous], [2, false]);
    });
    it("are not found in a string in git's conflict", () => {
      const conflict = only(twoWay('say("||||||| base");\nx=======\n', 't\n'));
      assert.deepEqual([conflict.ours.length, conflict.ambiguous], [2, false]);
    });
  });
});

describe('readings', () => {
  it('of a plain conflict are that conflict', () => {
    const conflict = only(twoWay('o\n', 't\n'));
    assert.deepEqual(readings(conflict), [conflict]);
  });

  it('of an underline in a side put the underline under its title first', () => {
    const conflict = only(`x\n${twoWay('Install\n=======\no\n', 't\n')}`);
    assert.deepEqual(sidesOf(conflict), [
      [['Install', '=======', 'o'], ['t']],
      [['Install'], ['o', '=======', 't']],
    ]);
    assert.deepEqual(
      readings(conflict).map(({ markerLines }) => markerLines),
      [
        [1, 5, 7],
        [1, 3, 7],
      ],
    );
  });

  it('of a same-change block include the plain one', () => {
    assert.deepEqual(sidesOf(parse(sample('diff3-A-same-change'))[0]), [
      [['peak = 1240'], ['peak = 1240']],
      [['peak = 1200'], ['peak = 1240']],
    ]);
  });

  it('of two base markers', () => {
    assert.deepEqual(
      readings(only(threeWay('', '||||||| x\n', ''))).map(({ base }) => base),
      [['||||||| x'], []],
    );
  });

  it('of a mergediff snapshot that holds a header', () => {
    const lines = ['<<<<<<<', '======= o', '------- a', '+++++++ b', '------- base', '+++++++ t', '>>>>>>>'];
    assert.deepEqual(
      readings(only(textOf(lines))).map(({ ours }) => ours),
      [[], ['------- a', '+++++++ b']],
    );
  });

  it('of glued lines in a mergediff', () => {
    const conflict = only('<<<<<<<\n------- b\n+++++++ o\n-old+new======= t\nt>>>>>>>\n');
    assert.deepEqual(
      readings(conflict).map(({ base, ours }) => [base, ours]),
      [
        [['old'], ['new']],
        [['old+new'], []],
      ],
    );
  });

  it('of an underline in Darcs', () => {
    const conflict = only(sample('darcs-basic').replace('ramp = slow', '='.repeat(13)));
    assert.deepEqual(
      readings(conflict).map(({ ours }) => ours.length),
      [2, 0],
    );
  });

  it("keep Sapling's proposal", () => {
    const conflict = only(sample('sapling-automerge-typed').replace('ramp = fast', '======='));
    assert.deepEqual(
      readings(conflict).map(({ found }) => found),
      [conflict.found, conflict.found],
    );
  });
});
