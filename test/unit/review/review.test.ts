import assert from 'node:assert/strict';
import fc from 'fast-check';
import { splitLines } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { merge } from '../../../src/merge/merge';
import { review, reviewInDetail } from '../../../src/review/review';
import { reviewWholeFile } from '../../../src/review/wholeFile';
import { suggest } from '../../../src/slides/suggest';
import { resolved, SEEDED, someLines, text, versionsOf } from '../merge/texts';
import { mergedBy } from '../merge/tools';

const brief = (versions, result) =>
  review(versions, result).map(({ kind, side, startLine, lines }) =>
    [kind, side, `@${startLine}`, ...lines].filter(Boolean).join(' '),
  );
const alarms = (findings) => findings.filter(({ kind }) => kind === 'lost' || kind === 'outside');

function putBack(versions, result) {
  const lines = splitLines(result);
  for (const { range, merged } of reviewInDetail(versions, result).reverse()) {
    if (merged) lines.splice(range.start, range.end - range.start, ...merged);
  }
  return lines.join(' ');
}

describe('review', () => {
  // Ours changes b, both change e, and theirs adds two lines, deletes j and changes l.
  const versions = versionsOf('a b c d e f g h i j k l m', 'a B c d O f g h i j k l m', 'a b c d T f g X Y h i k L m');
  const results = {
    'a B c d O T f g X Y h i k L m': [],
    'a B c d O f g X Y h i k L m': ['dropped theirs @4 T'],
    'a B c d f g X Y h i k L m': ['dropped ours @4 O', 'dropped theirs @4 T'],
    'a B c d O new T f g X Y h i k L m': ['novel @5 new'],
    'a B c d O f g h i j k l m': ['dropped theirs @4 T', 'lost theirs @7 X Y', 'lost theirs @9 j', 'lost theirs @11 L'],
    'a b c d O T f g X Y h i k L m': ['lost ours @1 B'],
    'a B c d O T f g X h i k L m': ['lost theirs @9 Y'],
    'a B c d O T f g X Y h i k other m': ['lost theirs @13 L', 'outside @13 other'],
    'a B c d O T f g X Y h i k L+1 m': ['outside @13 L+1'],
    'top a B c d O T f g X Y h k L m': ['outside @0 top', 'outside @12 i'],
    'a B c D O T F g X Y h i k L m': ['outside @3 D', 'outside @6 F'],
    'a B c d O ======= T f g X Y h i k L m': ['markers @5 ======='],
  };
  for (const [result, findings] of Object.entries(results)) {
    it(`finds ${findings.join(', ') || 'nothing'}`, () => assert.deepEqual(brief(versions, text(result)), findings));
  }

  it('says how to put a lost change back, and leaves an edit next to it alone', () => {
    assert.equal(putBack(versions, versions.ours), 'a B c d O f g X Y h i k L m');
    assert.equal(putBack(versions, text('a B c d O T f g X h i k L m')), 'a B c d O T f g X Y h i k L m');
    const [lost] = reviewInDetail(versions, text('a B c d O T f g h i k L m end'));
    assert.deepEqual([lost.range, lost.merged], [{ start: 8, end: 8 }, ['X', 'Y']]);
  });

  it('reports a change that both sides made as lost by each', () => {
    const same = versionsOf('a b c', 'a B c', 'a B c');
    assert.deepEqual(brief(same, same.base), ['lost ours @1 B', 'lost theirs @1 B']);
  });

  it('does not call lines lost that were moved, or that both sides added in different places', () => {
    const both = versionsOf('a b c', 'import(something) a b c', 'a b import(something) c');
    assert.deepEqual(brief(both, both.ours), ['outside @3 import(something)']);
  });

  describe('of a clean change that the result lacks', () => {
    /** The findings where theirs alone changed the file. */
    const findingsOf = (base: string, theirs: string, result = base, path?: string) =>
      review({ base, ours: base, theirs }, result, path).map(({ kind, harmless }) => harmless ?? kind);
    const [one, two] = ['one', 'two'].map((name) => `function ${name}() {\n  return ${name}.length;\n}\n`);
    const between = 'a();\nb();\nc();\nd();\n';
    const CASES: [name: string, findings: string[], base: string, theirs: string, result?: string, path?: string][] = [
      ['a blank line', ['layout'], 'a\nb\n', 'a\n\nb\n'],
      ['indentation between braces', ['layout'], 'if (a) {\ngo();\n}\n', 'if (a) {\n  go();\n}\n'],
      ['half of a change of indentation', ['layout'], 'a();\nb();\n', '\ta();\n\tb();\n', '\ta();\nb();\n'],
      ['indentation in Python', ['lost'], 'if a:\n  b()\nc()\n', 'if a:\n  b()\n  c()\n'],
      ['a blank line in a string', ['lost'], 'a = `\nb\nc`;\n', 'a = `\nb\n\nc`;\n'],
      ['a paragraph in Markdown', ['lost'], 'a\nb\n', 'a\n\nb\n', undefined, 'a.md'],
      ['the layout of lines that it deleted', ['outside'], 'a();\nb();\n', 'a();\n\tb();\n', 'a();\n'],
      ['a lower version', ['lower version', 'outside'], 'a==1.0\n', 'a==1.1\n', 'a==2.0\n'],
      ['a raised version', ['lost'], 'a==1.0\n', 'a==1.1\n'],
      ['a moved function', ['already there', 'already there'], one + between + two, between + one + two],
      ['a moved import', ['already there', 'already there'], 'import b\nimport a\n', 'import a\nimport b\n'],
      ['a moved statement', ['lost', 'lost'], `unlock(mutex);\n${between}`, `${between}unlock(mutex);\n`],
      ['a deleted function', ['lost'], one + two, two],
      ['a name that was adapted', ['outside'], 'a\n', 'a\nExampleWatch()\n', 'a\nExampleClient_Watch()\n'],
      ['a bracket of a ported block', ['outside'], 'a\n', 'a\nb = array(\n1,\n);\n', 'a\nb = array(\n1,\n];\n'],
    ];
    for (const [name, expected, ...texts] of CASES) {
      it(`finds ${expected.join(', ')} for ${name}`, () => assert.deepEqual(findingsOf(...texts), expected));
    }
  });

  it('gives the reason why a resolution may drop a side', () => {
    const bumped = { base: 'a==1.0\n', ours: 'a==1.2\n', theirs: 'a==1.1\n' };
    assert.deepEqual(review(bumped, bumped.ours), [
      { kind: 'dropped', side: 'theirs', harmless: 'lower version', startLine: 0, lines: ['a==1.1'] },
    ]);
  });

  it('reports a closing marker that is left on its own, unless a version has it', () => {
    const markersIn = (extra: string) =>
      review({ base: `a\n1\n${extra}`, ours: `a\n2\n${extra}`, theirs: `a\n3\n${extra}` }, 'a\n3\n>>>>>>> topic\n')
        .filter(({ kind }) => kind === 'markers')
        .map(({ startLine }) => startLine);
    assert.deepEqual([markersIn(''), markersIn('>>>>>>> topic\n')], [[2], []]);
  });

  it('reports only the markers of a conflict that is left, and not those that the versions quote', () => {
    const sample = '<<<<<<< HEAD\nx\n=======\ny\n>>>>>>> topic\n';
    const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map((each) => sample + each);
    const findings = review({ base, ours, theirs }, merge(base, ours, theirs).text);
    assert.deepEqual(
      findings.map(({ kind, startLine }) => [kind, startLine]),
      [['markers', 9]],
    );
  });

  it('takes no notice of line ends, a byte order mark or a final line end', () => {
    const saved = [(t) => t.replaceAll('\n', '\r\n'), (t) => t.replaceAll('\n', '\r'), (t) => `\uFEFF${t.trim()}`];
    for (const save of saved) {
      const all = { base: save(versions.base), ours: save(versions.ours), theirs: save(versions.theirs) };
      for (const [result, findings] of Object.entries(results)) {
        assert.deepEqual(brief(versions, save(text(result))), findings);
        if (save !== saved[2]) assert.deepEqual(brief(all, text(result)), findings);
      }
      assert.deepEqual(brief({ ...versions, ours: save(versions.ours) }, text(Object.keys(results)[0])), []);
    }
  });

  it('calls it dropped where git made a conflict of converted line ends', () => {
    const converted = { base: 'a\nb\nc\n', ours: 'a\r\nb\r\nc\r\n', theirs: 'a\nB\nc\n' };
    assert.deepEqual(brief(converted, converted.ours), ['dropped theirs @0 B']);
  });

  it("calls it dropped where the tool's conflict held a change that we merge cleanly", () => {
    const wide = versionsOf('a b c d e f g h i j', 'a O c d e f g h i j', 'a T c D e f g h i J');
    const marked = text('a <<<<<<< O c d ======= T c D >>>>>>> e f g h i J');
    const kinds = (result) => reviewInDetail(wide, result, marked).map(({ kind }) => kind);
    assert.deepEqual(kinds(text('a O c d e f g h i J')), ['dropped', 'dropped']);
    assert.deepEqual(kinds(wide.ours), ['dropped', 'dropped', 'lost']);
  });

  it("agrees with every slide of git's trimmed and joined conflicts", () => {
    const near = versionsOf(
      'a b c d e } f g h i j k',
      'a O1 c O2 e } f g S O3 E i j k',
      'a T1 c T2 e } f g S T3 E i J k',
    );
    for (const style of ['merge', 'zdiff3'] as const) {
      const marked = mergedBy('git', near, style);
      assert.equal(parse(marked).length, style === 'merge' ? 2 : 3);
      parse(marked).forEach((conflict, index) => {
        const { ours, theirs, base } = conflict;
        const plain = [[], base ?? [], [...theirs, ...ours]].map((lines) => ({ lines, drops: undefined }));
        for (const { lines, drops } of [...suggest({ text: marked, index, versions: near }), ...plain]) {
          const result = resolved(marked, (each, at) => (at === index ? lines : [...each.ours, ...each.theirs]));
          const findings = review(near, result);
          assert.deepEqual(alarms(findings), [], result);
          if (drops && index === 0)
            assert.deepEqual(new Set(findings.flatMap(({ side }) => side ?? [])), new Set(drops), result);
        }
      });
    }
  });

  const joined = (lines: string[]) => lines.map((line) => `${line}\n`).join('');
  const anyVersions = fc.record({
    base: someLines.map(joined),
    ours: someLines.map(joined),
    theirs: someLines.map(joined),
  });

  it('finds nothing lost or outside, whatever stands for the conflicts', () => {
    const check = fc.property(anyVersions, fc.array(someLines, { minLength: 8 }), (all, choices) => {
      const marked = merge(all.base, all.ours, all.theirs, { style: 'diff3' }).text;
      assert.deepEqual(
        alarms(
          review(
            all,
            resolved(marked, (_, index) => choices[index]),
          ),
        ),
        [],
      );
    });
    fc.assert(check, SEEDED);
  });

  it('keeps its findings inside any result, and misses no difference from a clean merge', () => {
    const check = fc.property(anyVersions, someLines, (all, lines) => {
      const findings = reviewInDetail(all, joined(lines));
      for (const { range } of findings)
        assert.ok(0 <= range.start && range.start <= range.end && range.end <= lines.length);
      const clean = { ...all, ours: all.base };
      assert.equal(review(clean, joined(lines)).length === 0, joined(lines) === all.theirs);
    });
    fc.assert(check, SEEDED);
  });

  it('compares a file that is not text as a whole', () => {
    // A byte for each of base, ours, theirs and the result; 0 for no file.
    const kinds = (...bytes: number[]) => {
      const [base, ours, theirs, result] = bytes.map((byte) => (byte ? Uint8Array.of(byte) : undefined));
      return reviewWholeFile({ base, ours, theirs, result }).map(({ kind, side = '' }) => `${kind} ${side}`.trim());
    };
    assert.deepEqual(
      [
        kinds(1, 2, 3, 2),
        kinds(1, 2, 0, 0),
        kinds(1, 2, 3, 4),
        kinds(1, 1, 3, 3),
        kinds(1, 1, 3, 1),
        kinds(1, 1, 1, 0),
      ],
      [['dropped theirs'], ['dropped ours'], ['novel'], [], ['lost theirs'], ['outside']],
    );
  });

  it('names an argument of a wrong type', () => {
    const untyped = review as (...args: unknown[]) => unknown;
    assert.throws(
      () => untyped(null, ''),
      /^TypeError: .*versions must be an object with base, ours and theirs, not null/,
    );
    assert.throws(() => untyped({ base: '', ours: [] }, ''), /versions\.ours must be a string, not an array/);
    assert.throws(() => untyped(versions), /result must be a string, not undefined/);
  });
});
