import assert from 'node:assert/strict';
import fc from 'fast-check';
import { lineSource, splitLines } from '../../../src/markers/lines';
import { withoutPause } from '../../../src/merge/steps';
import { wordsIn } from '../../../src/merge/words';
import { assess, judge, judgeInSteps } from '../../../src/slides/changes/judge';
import { surroundingsOf } from '../../../src/slides/changes/layout';
import { suggest } from '../../../src/slides/suggest';
import { conflictOf, diff3, manySided, twoWay } from './marked';

const NOWHERE = surroundingsOf(lineSource(''), 0);
const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
const judged = (text: string, resolution: string) =>
  judge(conflictOf(text), splitLines(resolution), surroundingsOf(lineSource(text), 0));
const drops = (text: string, slides: string[]) =>
  slides.map((slide) => assess(conflictOf(text), splitLines(slide), NOWHERE).drops.join(' '));

/** What the slide "ours" is said to do to theirs. */
function takingOurs(base: string, ours: string, theirs: string, path?: string, above = '') {
  const [o, b, t] = [ours, base, theirs].map((text) => text && `${text}\n`);
  const deck = suggest({ text: above + diff3(o, b, t), index: 0, path });
  const { drops, harmless } = deck.find(({ names }) => names.includes('ours'))!;
  return drops.includes('theirs') ? (harmless?.theirs ?? 'dropped') : 'kept';
}

describe('the sides that a text drops', () => {
  it('are those whose words are missing', () => {
    const slides = ['f(a, 2)', 'f(b, 1)', 'f(a, 1)', '', 'f(b, 2)', 'f(a, 2)\nf(b, 1)'];
    const expected = ['theirs', 'ours', 'ours theirs', 'ours theirs', '', ''];
    assert.deepEqual(drops(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'), slides), expected);
  });

  it('include one whose deletion is undone', () => {
    assert.deepEqual(drops(diff3('y\n', 'x\ny\n', 'x\n'), ['y', 'y\nx', '']), ['theirs', 'ours theirs', '']);
    assert.deepEqual(drops(diff3('', 'a = 1\n', 'a = 2\n'), ['', 'a = 2']), ['theirs', 'ours']);
  });

  it('include one whose replaced line comes back with the other side', () => {
    const text = diff3(lines('#include "a.h"', '#include "b.h"'), '#include "a.h"\n', '#include <a.h>\n');
    const { drops, harmless } = assess(
      conflictOf(text),
      ['#include "a.h"', '#include "b.h"', '#include <a.h>'],
      NOWHERE,
    );
    assert.deepEqual([drops, harmless], [['theirs'], undefined]);
  });

  it('tell the same word put in two places apart', () => {
    for (const [ours, base, theirs, merged] of [
      ['a = on\nb = off\n', 'a = off\nb = off\n', 'a = off\nb = on\n', 'a = on\nb = on'],
      ['f(1, 0)\n', 'f(0, 0)\n', 'f(0, 1)\n', 'f(1, 1)'],
    ]) {
      assert.deepEqual(drops(diff3(ours, base, theirs), [ours, theirs, merged]), ['theirs', 'ours', '']);
    }
  });

  it('leave out a side that changed nothing, or whose line the other has too', () => {
    assert.deepEqual(drops(diff3('a\n', 'a\n', 'b\n'), ['b']), ['']);
    assert.deepEqual(drops(diff3('b\n', 'a\n', 'b\nc\n'), ['b\nc']), ['']);
  });

  it("are none where a side's new line is in the other's new names", () => {
    const text = diff3('use(fresh);\n', 'use(stale);\n', lines('use(stale);', 'log(stale, 2);'));
    assert.deepEqual(drops(text, ['use(fresh);\nlog(fresh, 2);', 'use(fresh);\nlog(fresh);']), ['', 'theirs']);
  });

  it('with no base, are those that alone have a missing line', () => {
    assert.deepEqual(drops(twoWay('s\no\n', 's\nt\n'), ['s\no', 's\no\nt', '']), ['theirs', '', 'ours theirs']);
  });

  it('are found by whole lines in a huge conflict, and its changes marked to match', () => {
    const [ours, base, theirs] = ['o', 'b', 't'].map((end) => `${'word '.repeat(100_000)}${end}\n`);
    const text = diff3(ours, base, theirs);
    assert.deepEqual(drops(text, [ours, ours + theirs, base + ours + theirs]), ['theirs', '', 'ours theirs']);
    const marks = withoutPause(judgeInSteps(conflictOf(text), splitLines(ours), NOWHERE));
    assert.deepEqual(
      marks.map(({ verdicts }) => verdicts),
      [['kept'], ['dropped']],
    );
  });
});

describe('a drop is harmless', () => {
  type Row = [name: string, base: string, ours: string, theirs: string, path?: string, above?: string];
  const vite = (version: string) => `"vite": "${version}",`;
  const ROWS: Record<string, Row[]> = {
    'lower version': [
      ['a dependency', vite('^4.0.0'), vite('^4.2.1'), vite('^4.1.5')],
      ['a release candidate', vite('1.0.0'), vite('2.0.0'), vite('2.0.0-rc.1')],
      ['ten against nine', 'version = "1.8"', 'version = "1.10"', 'version = "1.9"'],
      ['a requirement', 'flask==1.0', 'flask==2.1', 'flask==1.1'],
      ['a module', '\ta.org/b v1.0.0', '\ta.org/b v1.2.0', '\ta.org/b v1.1.0', 'go.mod'],
      ['a crate', 'serde = "1.0"', 'serde = "1.5"', 'serde = "1.2"', 'Cargo.toml'],
      ['an image', 'FROM python:3.9', 'FROM python:3.12', 'FROM python:3.10'],
      ['an action', '- uses: a/b@v2.0', '- uses: a/b@v4.1', '- uses: a/b@v3.5', 'ci.yml'],
      ['a line that ours also extends', 'a = "1.0.0"', 'a = "1.2.0" # new', 'a = "1.1.0"'],
      ['a dependency that both added', '', vite('^4.2.1'), vite('^4.1.5')],
    ],
    layout: [
      ['a space after a comma', 'f(a,b)', 'f(a, c)', 'f(a, b)'],
      ['indentation between braces', 'go(1);', 'go(2);', '  go(1);'],
      ['wrapped arguments', 'f(one, two)', 'f(one, three)', 'f(\n    one,\n    two)', 'a.py'],
      ['a brace on its own line', 'if (a) {', 'if (b) {', 'if (a)\n{', 'a.c'],
      ['a blank line', 'a = 1', 'a = 2', 'a = 1\n', 'a.py'],
      ['spaces at the end', 'a = 1  ', 'a = 2  ', 'a = 1', 'a.py'],
      ['aligned values', 'a: 1', 'a: 2', 'a:   1', 'a.yml'],
      ['a paragraph wrapped anew', 'one two\nthree', 'one two\nfour', 'one\ntwo three', 'a.md'],
      ['a line that ours deleted', 'go(1);', '', '\tgo(1);', 'a.js'],
      ['code below a closed string', 'f(a,b)', 'f(a,c)', 'f(a, b)', 'a.py', '"""It\'s\n"""\n# `\n'],
    ],
    'already there': [
      ['a call that both unwrapped', 'check(wrap(v))', 'check(v) && valid(v)', 'check(v)'],
      ['an argument that both added', 'run()', 'run(fast, safe)', 'run(fast)'],
      ['a last entry that gained a comma', '', '"a": 1,\n"b": 2', '"a": 1', 'a.json'],
      ['imports added in another order', '', 'import a\nimport b', 'import b\nimport a'],
    ],
    dropped: [
      ['punctuation', 'if (a < b)', 'if (a < c)', 'if (a <= b)'],
      ['part of another operator', 'if (a < b)', 'if (a >= b)', 'if (a > b)'],
      ['a negated word', 'go(a)', 'go(!b)', 'go(b)'],
      ['a word after not', 'x = a', 'x = not b', 'x = b'],
      ['a number in a product', 'x = 1', 'x = 2 * 60', 'x = 2'],
      ['an argument of a call that ours replaced', 'add(map(a, b, c))', 'add(make(a))', 'add(map(a, b))'],
      ['a break after return that theirs removed', 'return\n(1);', 'return\n(2);', 'return (1);', 'a.js'],
      ['a semicolon', 'go(a)', 'go(b)', 'go(a);'],
      ['a comma that makes a tuple', 'x = (a)', 'y = (b)', 'x = (b,)', 'a.py'],
      ['a line that ours has in a comment', '', '// go(a);', 'go(a);'],
      ['a word removed from a line that ours deleted', 'if (!a) go();', '', 'if (a) go();'],
      ['statements exchanged', 'lock();\nwrite();', 'lock();\nwrite();\nlog();', 'write();\nlock();'],
      ['statements added in another order', '', 'lock();\nwrite();', 'write();\nlock();'],
      [
        'includes exchanged',
        '#include "a"\n#include "b"',
        '#include "a"\n#include "b"\nx',
        '#include "b"\n#include "a"',
      ],
      ['arguments exchanged', 'f(a, b, 1)', 'f(a, b, 2)', 'f(b, a, 1)'],
      ['a higher version', vite('^4.0.0'), vite('^4.1.5'), vite('^4.2.1')],
      ['a downgrade', vite('^4.1.0'), vite('^4.2.1'), vite('^4.0.0')],
      ['a pin', vite('^4.0.0'), vite('^4.2.1'), vite('4.1.5')],
      ['a pin that both added', '', vite('^4.2.1'), vite('4.1.5')],
      ['a raised pin against a range', 'a==1.0', 'a>=2.0', 'a==1.1'],
      ['a raised upper bound', 'a<2.0', 'a<4.0', 'a<3.0', 'requirements.txt'],
      ['a version with a reason', 'a==1.0', 'a==1.2', 'a==1.1  # 1.2 is broken'],
      ['a pre-release of the same number', vite('1.0.0'), vite('2.0.0-beta'), vite('2.0.0')],
      [
        'a version of another package',
        'name = "a"\nversion = "1.0.0"',
        'name = "b"\nversion = "3.0.0"',
        'name = "a"\nversion = "2.0.0"',
      ],
      ['a downgrade that was moved', 'a==2.0\nb\nc', 'a==3.0\nb\nc', 'b\nc\na==1.0'],
      ['a time limit', 'timeout = 1.5', 'timeout = 3.5', 'timeout = 2.5'],
      ['a comparison', 'if (a>=1.5)', 'if (a>=3.5)', 'if (a>=2.5)'],
      ['a number in a manifest', '"ratio": 0.5', '"ratio": 0.9', '"ratio": 0.8', 'package.json'],
      ['a test for equality', 'ratio == 1.5', 'ratio == 3.5', 'ratio == 2.5'],
      ['a power', 'x = y^1.5', 'x = y^3.5', 'x = y^2.5'],
      ['a conversion', 'conversion = 1.5', 'conversion = 3.5', 'conversion = 2.5'],
      ['a short date', 'on = "01.02.20"', 'on = "03.02.20"', 'on = "02.02.20"'],
      ['a comma after a version', '"a": "1.0.0"', '"a": "1.2.0"', '"a": "1.1.0",'],
      ['an address', 'host = "10.0.0.1"', 'host = "10.0.0.9"', 'host = "10.0.0.5"'],
      ['a date', 'on: 2020.01.02', 'on: 2022.01.02', 'on: 2021.01.02'],
      ['a title of a change log', '', 'Version 1.3.0', 'Version 1.2.0'],
      ['a heading of a change log', '', '## v1.3.0', '## v1.2.0'],
      ['indentation in Python', 'go(1)', 'go(2)', '    go(1)', 'a.py'],
      ['indentation where no language is known', 'go(1)', 'go(2)', '    go(1)'],
      ['indentation beside a word that ours has', 'go(a)', 'go(b, c)', '    go(b)', 'a.py'],
      ['indentation below a comment', 'a()', 'a()\nb()', '  a()', 'a.py', 'if x:\n  y()  # one,\n\n'],
      ['indentation below a comment in the conflict', '# a,\n\nb()', '# a,\n\nc()', '# a,\n\n  b()', 'a.py'],
      ['indentation in YAML', 'a: 1', 'a: 2', '  a: 1', 'a.yml'],
      ['a space after a colon in YAML', 'a:1', 'a:2', 'a: 1', 'a.yaml'],
      ['a blank line in a block of YAML', '  one', '  one\n  two', '  one\n', 'a.yml', 'run: |\n'],
      ['a tab in a Makefile', '  cc a', '  cc b', '\tcc a', 'src/Makefile'],
      ['a code block in Markdown', 'one two', 'one three', '    one two', 'a.md'],
      ['a line break in Markdown', 'one two', 'one three', 'one two  ', 'a.md'],
      ['a paragraph in Markdown', 'one\ntwo', 'one\nthree', 'one\n\ntwo', 'a.md'],
      ['a fenced block in Markdown', 'ls a\nls b', 'ls a\nls c', 'ls a ls b', 'a.md', '```\n'],
      ['an assignment in a shell', 'a = 1', 'a = 2', 'a=1', 'a.sh'],
      ['a selector', 'a:hover { b: 1 }', 'a:hover { b: 2 }', 'a :hover { b: 1 }', 'a.css'],
      ['a macro', '#define F(x) 1', '#define F(x) 2', '#define F (x) 1', 'a.h'],
      ['a string', 'f("a,b", 1);', 'f("a,b", 2);', 'f("a, b", 1);', 'a.js'],
      ['a regular expression', 'f(/a,b/, 1);', 'f(/a,b/, 2);', 'f(/a, b/, 1);', 'a.js'],
      ['a template string', 'go(1);', 'go(2);', '  go(1);', 'a.js', 'const a = `\n'],
      ['a long string in Python', 'f(a,b)', 'f(a,c)', 'f(a, b)', 'a.py', 'a = """\n'],
      ['a here-document', 'one', 'one two', '  one', 'a.sh', 'cat <<EOF\n'],
      ['a here-document after a space', 'one', 'one two', '  one', 'a.sh', 'cat << END > b\n'],
      ['a here-document in Ruby', 'one', 'one two', '  one', 'a.rb', 'a = <<-TEXT\n'],
      ['two words joined', 'f(a b, 1);', 'f(a b, 2);', 'f(ab, 1);', 'a.c'],
      ['two operators joined', 'f(a - -b, 1);', 'f(a - -b, 2);', 'f(a --b, 1);', 'a.c'],
      ['a break after return', 'return (1);', 'return (2);', 'return\n(1);', 'a.js'],
      ['code taken out of a comment', '// a, go(1);', '// a, go(2);', '// a,\ngo(1);', 'a.js'],
    ],
  };
  for (const [verdict, rows] of Object.entries(ROWS)) {
    for (const [name, ...conflict] of rows) {
      const title = verdict === 'dropped' ? `not for ${name}` : `as "${verdict}" for ${name}`;
      it(title, () => assert.equal(takingOurs(...conflict), verdict));
    }
  }

  it('by the file as it was, however it has changed when the reason is asked for', () => {
    const file = ['a = `', ...splitLines(diff3('x\ngo(2);\n', 'y\ngo(1);\n', 'z\n  go(1);\n'))];
    const surroundings = surroundingsOf({ lineCount: file.length, line: (at) => file[at] }, 1, 'a.js');
    const [, theirs] = judge(conflictOf(lines(...file)), ['x', 'go(2);'], surroundings);
    file.length = 0;
    assert.deepEqual(theirs.verdicts, ['kept', 'dropped', 'dropped']);
  });

  it('not for a lower version with no base, which may be a step back', () => {
    assert.equal(judged(twoWay(`${vite('^4.2.1')}\n`, `${vite('^4.1.5')}\n`), vite('^4.2.1'))[1].verdict, 'dropped');
  });
});

describe('the verdict on each change', () => {
  /** For each side, the first letter of each verdict. */
  const marks = (text: string, resolution: string) =>
    judged(text, resolution).map(({ verdicts }) => verdicts.map((verdict) => verdict?.[0] ?? '').join(''));
  const words = diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n');
  const names = diff3('{ Reducer }\n', '{ AnyAction, Reducer }\n', '{ Action, AnyAction, Reducer }\n');
  const blocks = diff3(lines('a() {', '  one();', '}'), '', lines('b() {', '  two();', '}'));
  const deletion = diff3('', lines('x = 1', 'y = 1'), lines('x = 1', 'y = 2'));
  const three = manySided(['f(1, 0, 0)\n', 'f(0, 2, 0)\n', 'f(0, 0, 3)\n'], 'f(0, 0, 0)\n');
  const CASES: [name: string, text: string, resolution: string, ...marks: string[]][] = [
    ['one side', words, 'f(a, 2)', 'k', 'd'],
    ['the base', words, 'f(a, 1)', 'd', 'd'],
    ['a merge within the line', words, 'f(b, 2)', 'k', 'k'],
    ['a merge with more typed', words, 'f(b, 2, true)', 'k', 'k'],
    ['a name removed and another added', names, '{ Action, Reducer }', 'k', 'k'],
    ['both sides whole', words, 'f(a, 2)\nf(b, 1)', 'k', 'k'],
    ['a bracket that goes with its block', blocks, 'a() {\n  one();\n}', 'kkk', 'ddd'],
    ['one line lost from a block', blocks, 'a() {\n  one();\n}\nb() {\n  more();\n}', 'kkk', 'kdd'],
    ['a deletion', deletion, '', 'kk', 'd'],
    ['a deletion undone by an edit', deletion, 'y = 2', 'kd', 'k'],
    ['indentation', diff3('  a\nb\n', 'a\nb\n', 'a\nc\n'), 'a\nc', 'd', 'kk'],
    ['no base', twoWay('s\no\n', 's\nt\n'), 's\no', 'kk', 'kd'],
    ['three sides', three, 'f(1, 2, 0)', 'k', 'k', 'd'],
  ];
  for (const [name, text, resolution, ...expected] of CASES) {
    it(`is right for ${name}`, () => assert.deepEqual(marks(text, resolution), expected));
  }

  it('says what is lost', () => {
    const losses = [
      ['f(a, 1)\n', 'f(a, 2)\n', 'f(wide, 1)\n'],
      ['f(a, old, 1)\n', 'f(a, old, 2)\n', 'f(a, 1)\n'],
      ['a < b\n', 'a < c\n', 'a <= b\n'],
      ['one\ntwo\n', 'one\n', 'two\n'],
    ].map(([base, ours, theirs]) => Object.values(judged(diff3(ours, base, theirs), ours)[1].loss!).join(' '));
    assert.deepEqual(losses, ['missing wide', 'back old,', 'missing a <= b', 'back one']);
  });

  const section = fc
    .array(fc.constantFrom('a = 1', 'a = 2', '  a = 1', 'b(a, 1)', 'b(a)', 'other', '}', ''), { maxLength: 5 })
    .map((chosen) => lines(...chosen));
  const count = (text: string, word: string) => wordsIn(text).filter((each) => each === word).length;

  it('never calls it harmless to lose a new word, nor says that the base keeps a change', () => {
    const property = fc.property(section, section, section, section, (ours, base, theirs, resolution) => {
      const text = diff3(ours, base, theirs);
      const isLost = (word: string) => count(base, word) + count(resolution, word) === 0;
      if (wordsIn(ours).some(isLost)) assert.equal(judged(text, resolution)[0].verdict, 'dropped');
      if (ours !== base) assert.notEqual(judged(diff3(ours, base, base), base)[0].verdict, 'kept');
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
