import assert from 'node:assert/strict';
import { lineSource } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { FileHistory } from '../../../src/merge/history';
import { analyzeMarkers, type Versions } from '../../../src/merge/analysis';
import { numbered, resolved, analyzeAll, text, versionsOf } from './texts';
import { mergedBy, TOOLS } from './tools';

/** Each conflict's base, with a `?` if it is not exact. */
const bases = (versions: Versions, working: string) =>
  analyzeAll(versions, working).map(({ conflict, exactBase }) =>
    conflict.base ? conflict.base.join(' ') + (exactBase ? '' : '?') : null,
  );

describe('FileHistory.analyze', () => {
  const three = versionsOf(
    'a B1 c d e f B2 g h i j k l m n B3 z',
    'a O1 c d e f g h i J k l m n O3 z',
    'a T1 c d e f T2 g h i j k L m n T3 z',
  );

  for (const tool of TOOLS) {
    describe(`on what ${tool} wrote`, () => {
      it('recovers each base and leaves the markers alone', () => {
        const working = mergedBy(tool, three);
        assert.deepEqual(bases(three, working), ['B1', 'B2', 'B3']);
        const [conflict] = parse(working);
        assert.deepEqual(new FileHistory(three).analyze(conflict, lineSource(working)), {
          conflict: { ...parse(working)[0], base: ['B1'], bases: [['B1']] },
          exactBase: true,
          places: { ours: { start: 1, end: 2 }, theirs: { start: 1, end: 2 } },
          bids: [],
        });
        assert.equal(conflict.base, null);
      });

      it('does not call the base of a trimmed block exact', () => {
        const versions = versionsOf('a old z', 'a s O e z', 'a s T e z');
        assert.deepEqual(bases(versions, mergedBy(tool, versions)), ['old?']);
      });

      it('gives an empty base where both sides added the file', () => {
        const versions = versionsOf('', 's O e', 's T e');
        assert.deepEqual(bases(versions, mergedBy(tool, versions)), ['']);
      });

      it('settles an underline inside a side', () => {
        const versions = versionsOf('a old z', 'a Install ======= o z', 'a t z');
        const working = mergedBy(tool, versions);
        assert.ok(parse(working)[0].ambiguous);
        const [{ conflict }] = analyzeAll(versions, working);
        assert.deepEqual(conflict.sides, [['Install', '=======', 'o'], ['t']]);
        assert.deepEqual([conflict.base, conflict.ambiguous], [['old'], false]);
      });

      it('settles an underline inside a base', () => {
        const versions = versionsOf('a Old ======= b z', 'a o z', 'a t z');
        const [{ conflict, exactBase }] = analyzeAll(versions, mergedBy(tool, versions, 'diff3'));
        assert.deepEqual([conflict.base, conflict.theirs], [['Old', '=======', 'b'], ['t']]);
        assert.deepEqual([conflict.ambiguous, exactBase], [false, true]);
      });

      it('knows which versions lack a final newline', () => {
        const versions = { base: 'b\n1\n2\n3\n4\nb', ours: 'o\n1\n2\n3\n4\no', theirs: 't\n1\n2\n3\n4\nt\n' };
        const [first, last] = analyzeAll(versions, mergedBy(tool, versions));
        assert.equal(first.conflict.unterminated, undefined);
        assert.deepEqual(last.conflict.unterminated, { sides: [true, false], bases: [true] });
        assert.deepEqual([last.conflict.base, last.exactBase], [['b'], true]);
      });
    });
  }

  it('spans the blocks that git joined', () => {
    const versions = versionsOf('a B1 m B2 z', 'a O1 m O2 z', 'a T1 m T2 z');
    assert.deepEqual(bases(versions, mergedBy('git', versions)), ['B1 m B2']);
  });

  it('gives the fragments of a block that git split no exact base', () => {
    const versions = versionsOf('a old z', 'a O1 1 2 3 4 O2 z', 'a T1 1 2 3 4 T2 z');
    assert.deepEqual(bases(versions, mergedBy('git', versions)), ['old?', 'old?']);
  });

  it('gives a small fragment of a large rewrite no base', () => {
    const old = numbered(600, String).join(' ');
    const versions = versionsOf(`a ${old} z`, 'a O1 s s s s O2 z', 'a T1 s s s s T2 z');
    assert.deepEqual(bases(versions, mergedBy('git', versions)), [null, null]);
  });

  it('recovers a base in which one side deleted blank lines like the one below the conflict', () => {
    const versions = versionsOf('a B  x  y  z', 'a O  z', 'a T  x  Y  z');
    const working = text('a <<<<<<< O ======= T  x  Y >>>>>>>  z');
    assert.deepEqual(analyzeAll(versions, working)[0].conflict.base, ['B', '', 'x', '', 'y']);
  });

  it("tells zdiff3's over-wide base from a true one", () => {
    const versions = versionsOf('a old 1 2 3 4 B', 'a A fixed 1 2 3 4 O', 'a B fixed 1 2 3 4 T');
    assert.deepEqual(bases(versions, mergedBy('git', versions, 'zdiff3')), ['old?', 'B']);
    assert.deepEqual(bases(versions, mergedBy('git', versions, 'diff3')), ['old', 'B']);
  });

  it('works after other conflicts and lines were edited', () => {
    const working = resolved(mergedBy('git', three), (_, index) => (index === 0 ? ['x', 'T2', 'O3'] : undefined));
    assert.deepEqual(bases(three, `new\n${working}`.replace('\nf\n', '\nF\n').replace('\nn\n', '\n')), ['B2', 'B3']);
  });

  it('gives no base for a side that was edited, even to text found elsewhere', () => {
    const working = mergedBy('git', three);
    assert.deepEqual(bases(three, working.replace('O1', 'mine')), [null, 'B2', 'B3']);
    assert.deepEqual(bases(three, working.replace('O1', 'O3')), [null, 'B2', 'B3']);
  });

  it('recovers the base of a conflict that was kept reversed', () => {
    const [analysis] = analyzeAll(versionsOf('a B z', 'a O z', 'a T z'), text('a <<<<<<< T ======= O >>>>>>> z'));
    assert.deepEqual([analysis.conflict.base, analysis.conflict.ours, analysis.places], [['B'], ['T'], undefined]);
  });

  it('ignores line ends and byte order marks', () => {
    const plain = versionsOf('B z', 'O z', 'T z');
    const save = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    const saved = { base: save(plain.base), ours: save(plain.ours), theirs: save(plain.theirs) };
    assert.deepEqual(bases(saved, mergedBy('git', plain)), ['B']);
    assert.deepEqual(bases(plain, save(mergedBy('git', plain))), ['B']);
    assert.deepEqual(bases(plain, mergedBy('git', saved)), ['B']);
  });

  it('keeps the byte order mark that the sections of a first line start with', () => {
    const versions = versionsOf('\uFEFFB z', '\uFEFFO z', '\uFEFFT z');
    assert.deepEqual(bases(versions, mergedBy('git', versions)), ['\uFEFFB']);
  });

  it('leaves a conflict ambiguous if the versions bear out no reading', () => {
    const working = text('<<<<<<< Install ======= o ======= t >>>>>>>');
    const [analysis] = analyzeAll(versionsOf('x', 'y', 'z'), working);
    assert.deepEqual(analysis, analyzeMarkers(parse(working)[0]));
    assert.ok(analysis.conflict.ambiguous);
  });

  describe('among conflicts that look alike', () => {
    const alike = (count: number) => {
      const file = (line: (index: number) => string) => numbered(count, (at) => `${line(at)}\n1\n2\n3\n4\n`).join('');
      const versions = { base: file((at) => `b${at}`), ours: file(() => 'o'), theirs: file(() => 't') };
      return { versions, working: file(() => '<<<<<<< HEAD\no\n=======\nt\n>>>>>>> b') };
    };

    it('gives each its own base, whichever are resolved', () => {
      const { versions, working } = alike(600);
      const resolutions = [['t'], undefined, [], ['o', 't'], undefined, ['new'], ['o']];
      const left = numbered(600, (index) => `b${index}`).filter((_, index) => !resolutions[index % 7]);
      assert.deepEqual(
        bases(
          versions,
          resolved(working, (_, index) => resolutions[index % 7]),
        ),
        left,
      );
    });

    it('reads the text a fixed number of times', () => {
      const { versions, working } = alike(10_000);
      const source = lineSource(working);
      let reads = 0;
      const counted = { lineCount: source.lineCount, line: (index: number) => (reads++, source.line(index)) };
      const history = new FileHistory(versions);
      parse(working).forEach((conflict, index) => {
        assert.deepEqual(history.analyze(conflict, counted).conflict.base, [`b${index}`]);
      });
      assert.ok(reads < 10 * source.lineCount, `${reads} reads`);
    });
  });

  it('reads only the surroundings of a conflict that they identify', () => {
    const file = (line: string) => numbered(1000, (at) => `name ${at}\n{\n${line}\n}\n`).join('');
    const working = file('<<<<<<< HEAD\no\n=======\nt\n>>>>>>> b');
    const source = lineSource(working);
    let reads = 0;
    const counted = { lineCount: source.lineCount, line: (index: number) => (reads++, source.line(index)) };
    const history = new FileHistory({ base: file('b'), ours: file('o'), theirs: file('t') });
    assert.deepEqual(history.analyze(parse(working)[500], counted).places.ours, { start: 2002, end: 2003 });
    assert.ok(reads < 100, `${reads} reads`);
  });
});
