import assert from 'node:assert/strict';
import { allCandidates } from '../../../src/slides/candidates';
import { KINDS } from '../../../src/slides/kinds';
import { situationOf } from '../../../src/slides/suggest';
import { deckOf, diff3, textOf, twoWay } from './marked';

function made(name, text, versions?) {
  const found = allCandidates(situationOf({ text, index: 0, versions })).find(({ origins }) =>
    origins.some((origin) => origin.name === name),
  );
  return found && textOf(found);
}

/** A slide's name, a conflicted text, and the slide, if there is to be one. */
const EXAMPLES: [string, string, string | undefined][] = [
  ['lines', diff3('A\nb\n', 'a\nb\n', 'a\nB\n'), 'A\nB\n'],
  ['lines-theirs', diff3('A\nb\nx\n', 'a\nb\nc\n', 'a\nb\ny\n'), 'A\nb\ny\n'],
  ['lines', twoWay('a\n', 'b\n'), undefined],
  ['words-ours', diff3('f(x, 2, c)\n', 'f(a, 1, c)\n', 'f(y, 1, d)\n'), 'f(x, 2, d)\n'],
  ['words-ours', diff3('v 1.2.9\n', 'v 1.2.8\n', 'v 1.3.8\n'), 'v 1.2.9\n'],
  ['insertions-theirs', diff3('f(a, b)\n', 'f(a)\n', 'f(a, c)\n'), 'f(a, c, b)\n'],
  ['additions-ours', diff3('x\nboth\n', 'old\n', 'y\nboth\n'), 'x\ny\nboth\n'],
  ['additions-theirs', twoWay('x\nboth\n', 'y\nboth\n'), 'y\nx\nboth\n'],
  ['paired-theirs', diff3('new()\nlet a = 1 + b\n', 'let a = 0 + b\n', 'let a = 2 + b\n'), 'new()\nlet a = 2 + b\n'],
  ['edits', diff3('', 'let a = 0\n', 'let a = 1\nother()\n'), 'other()\n'],
  ['layout', diff3('one two\nthree\n', 'one two three\n', 'one two four\n'), 'one two\nfour\n'],
  [
    'indentation-ours',
    diff3('    a\n        b\n', '  a\n    b\n', '  a\n    b\n      c\n'),
    '    a\n        b\n            c\n',
  ],
  ['indentation-theirs', diff3('    a\n    b\n', '    a\n', '  a\n'), '  a\n  b\n'],
  ['version', diff3('v 1.0.0\n', 'v 0.9.0\n', 'v 1.0.0-rc.1\n'), 'v 1.0.0\n'],
  ['version', twoWay('v 2.0.0-beta.10\n', 'v 2.0.0-beta.9\n'), 'v 2.0.0-beta.10\n'],
  ['version', twoWay('"a": "~1.9.0",\n', '"a": "^1.10.0",\n'), '"a": "^1.10.0",\n'],
  ['version', twoWay('a 1.0\n', 'b 2.0\n'), undefined],
  ['list-ours', diff3('a,\nz\n', 'a\n', 'a,\nm\n'), 'a,\nz,\nm\n'],
  ['list', diff3('"a": 1\n', '"a": 1,\n"b": 2\n', '"a": 5,\n"b": 2\n'), '"a": 5\n'],
  ['sorted', twoWay('a,\nd,\n', 'b,\nd,\ne,\n'), 'a,\nb,\nd,\ne,\n'],
  ['list', diff3('from m import a, d\n', 'from m import a, b\n', 'from m import a, b, c\n'), 'from m import a, c, d\n'],
  ['list', twoWay('import {b} from "m";\n', 'import {a} from "m";\n'), 'import {a, b} from "m";\n'],
  ['sorted', twoWay('d\na\n', 'b\n'), undefined],
  ['blocks-theirs', `x\n\n${twoWay('a() {\n', 'b() {\n')}}\n`, 'b() {\n}\n\na() {\n'],
  ['blocks-ours', `\n@Test\n${twoWay('a() {\n', 'b() {\n')}}\n`, 'a() {\n}\n\n@Test\nb() {\n'],
  ['blocks-ours', `${twoWay('def a\n  1\n', 'def b\n  2\n')}end\n`, 'def a\n  1\nend\ndef b\n  2\n'],
  ['spaced-ours', `x\n\n\n${twoWay('a\n', 'b\n')}`, 'a\n\n\nb\n'],
  ['renamed-ours', diff3('use(fresh)\n', 'use(stale)\n', 'stale.go()\n'), 'fresh.go()\n'],
  ['replayed-ours', diff3('two(2)\none(1)\n', 'one(1)\ntwo(2)\n', 'one(5)\ntwo(2)\n'), 'two(2)\none(5)\n'],
  ['spread-ours', diff3('get(ctx, key)\n', 'get(key)\n', 'get(key)\nput(key)\n'), 'get(ctx, key)\nput(ctx, key)\n'],
  ['spread-ours', diff3('use my::io::a\n', 'use io::a\n', 'use io::a\nuse my::io::b\n'), undefined],
  ['blanks-kept-ours', diff3('a\n\nnew\n', 'a\n\n', ''), '\nnew\n'],
  ['start-ours', twoWay('a\n=\nb\n=\nc\n', 'x\n=\ny\n=\nz\n'), 'x\n=\nb\n=\nc\n'],
  ['end-ours', twoWay('a\n=\nb\n=\nc\n', 'x\n=\ny\n=\nz\n'), 'a\n=\nb\n=\nz\n'],
  ['tidied-ours', `x\n${diff3('a\n\n', '', '\nb\n')}`, 'a\n\nb\n'],
];

describe('kinds of slide', () => {
  for (const [name, text, slide] of EXAMPLES) {
    it(`${name} gives ${JSON.stringify(slide)}`, () => assert.equal(made(name, text), slide));
  }

  it('each have an example', () => {
    const shown = EXAMPLES.map(([name]) => name.replace(/-(ours|theirs)$/, ''));
    assert.deepEqual(
      KINDS.map(({ name }) => name).filter((name) => !shown.includes(name)),
      [],
    );
  });

  it('glue no words together, double no space, and leave no bracket or quote open', () => {
    const garbled: [text: string, never: RegExp][] = [
      [diff3('run(fast, safe)\n', 'run()\n', 'run(fast)\n'), /safefast|fastfast/],
      [diff3('#include "a.h"\n#include "b.h"\n', '#include "a.h"\n', '#include <a.h>\n'), /<\w\.h"|"\w\.h>/],
      [diff3('f(a, c)\n', 'f(a,b)\n', 'f(a, b)\n'), / {2}/],
      [diff3('x = [a]\n', 'x = a + b\n', 'x = a + (b)\n'), /^[^[]*]$|^[^(]*\)$|\([^)]*$/m],
    ];
    for (const [text, never] of garbled) {
      for (const slide of allCandidates(situationOf({ text, index: 0 }))) assert.doesNotMatch(textOf(slide), never);
    }
  });

  it('put the side first that has the layout of the other already', () => {
    assert.deepEqual(deckOf(diff3('f(a, c)\n', 'f(a,b)\n', 'f(a, b)\n'))[0].lines, ['f(a, c)']);
  });

  it('learn renames from the rest of the file', () => {
    const versions = { base: 'let stale;\n\n', ours: 'let fresh;\n\nnear();\n', theirs: 'let stale;\n\nfar(stale);\n' };
    const text = `let fresh;\n\n${diff3('near();\n', '', 'far(stale);\n')}`;
    assert.equal(made('renamed-ours', text, versions), 'far(fresh);\n');
  });
});
