import assert from 'node:assert/strict';
import { suggest } from '../../../src/slides/suggest';
import { deckOf, diff3, textOf, twoWay } from './marked';

/** What it shows, a path, the conflicted text, and the first slide. */
const OBVIOUS = [
  ['each side deleted a different line', 'a.txt', diff3('y\n', 'x\ny\n', 'x\n'), ''],
  ['each side changed a different argument', 'a.js', diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'), 'f(b, 2)\n'],
  [
    'each side changed a different line',
    'a.py',
    diff3('a = 2\nb = 1\n', 'a = 1\nb = 1\n', 'a = 1\nb = 3\n'),
    'a = 2\nb = 3\n',
  ],
  ['both added an item', 'a.js', `[\n  'a',\n${diff3("  'y',\n", '', "  'x',\n")}];\n`, "  'x',\n  'y',\n"],
  ['ours is the base', 'a.js', diff3('old\n', 'old\n', 'new\n'), 'new\n'],
  ['theirs is the base', 'a.js', diff3('', 'old\n', 'old\n'), ''],
  ['the sides are equal', 'a.js', twoWay('same\n', 'same\n'), 'same\n'],
  [
    'both added an import',
    'a.py',
    `import abc\n${diff3('import sys\n', '', 'import os\n')}\nmain()\n`,
    'import os\nimport sys\n',
  ],
  [
    'both added an import, with no base',
    'a.py',
    `import abc\n${twoWay('import os\n', 'import sys\n')}\nmain()\n`,
    'import os\nimport sys\n',
  ],
  [
    'both added imports, one of them the same',
    'A.java',
    diff3('import a.A;\nimport c.C;\nimport d.D;\n', '', 'import b.B;\nimport c.C;\n'),
    'import a.A;\nimport b.B;\nimport c.C;\nimport d.D;\n',
  ],
  [
    'both imported a name from one module',
    'a.ts',
    diff3("import { a, b } from 'm';\n", "import { a } from 'm';\n", "import { a, c } from 'm';\n"),
    "import { a, b, c } from 'm';\n",
  ],
  [
    'both added a last dependency',
    'package.json',
    `{\n  "dependencies": {\n${diff3('    "a": "1.0.0",\n    "c": "3.0.0"\n', '    "a": "1.0.0"\n', '    "a": "1.0.0",\n    "b": "2.0.0"\n')}  }\n}\n`,
    '    "a": "1.0.0",\n    "b": "2.0.0",\n    "c": "3.0.0"\n',
  ],
  [
    'both added a last key, with no base',
    'package.json',
    `{\n  "a": "1.0.0",\n${twoWay('  "b": "2.0.0"\n', '  "c": "3.0.0"\n')}}\n`,
    '  "b": "2.0.0",\n  "c": "3.0.0"\n',
  ],
  [
    'theirs bumped a version further',
    'package.json',
    `{\n${diff3('  "version": "1.9.0",\n', '  "version": "1.8.0",\n', '  "version": "1.10.0",\n')}  "main": "a.js"\n}\n`,
    '  "version": "1.10.0",\n',
  ],
  [
    'ours bumped a version further',
    'Cargo.toml',
    diff3('version = "2.0.0"\n', 'version = "1.0.0"\n', 'version = "1.0.1"\n'),
    'version = "2.0.0"\n',
  ],
  [
    'theirs has the higher version, with no base',
    'requirements.txt',
    twoWay('lib==1.2.3\n', 'lib==1.3.0\n'),
    'lib==1.3.0\n',
  ],
  [
    'each bumped a different dependency further',
    'requirements.txt',
    diff3('a==1.2\nb==2.1\n', 'a==1.0\nb==2.0\n', 'a==1.1\nb==2.2\n'),
    'a==1.2\nb==2.2\n',
  ],
  [
    'ours re-indented what theirs changed',
    'a.py',
    `def f():\n${diff3('    if ready:\n        start()\n        stop()\n', '    start()\n    stop()\n', '    start()\n    wait(1)\n    stop()\n')}`,
    '    if ready:\n        start()\n        wait(1)\n        stop()\n',
  ],
  [
    'theirs went from spaces to tabs',
    'a.js',
    diff3('  if (a) {\n    b(2);\n    c();\n  }\n', '  if (a) {\n    b(1);\n  }\n', '\tif (a) {\n\t\tb(1);\n\t}\n'),
    '\tif (a) {\n\t\tb(2);\n\t\tc();\n\t}\n',
  ],
  [
    'ours wrapped a call that theirs changed',
    'a.js',
    diff3('send(\n  user,\n  text\n);\n', 'send(user, text);\n', 'send(admin, text);\n'),
    'send(\n  admin,\n  text\n);\n',
  ],
];

describe('ranking', () => {
  for (const [what, path, text, first] of OBVIOUS) {
    it(`is right first time where ${what}`, () => {
      assert.equal(textOf(deckOf(text, path)[0]), first);
      assert.equal(textOf(deckOf(text)[0]), first, 'with no path');
    });
  }

  it('puts two functions, each with its closing brace, above the plain joining', () => {
    const [a, b] = ['function a() {\n  A();\n', 'function b() {\n  B();\n'];
    for (const text of [twoWay(a, b), diff3(a, '', b)]) {
      for (const path of [undefined, 'a.js']) {
        const texts = deckOf(`${text}}\n`, path).map(textOf);
        const whole = texts.indexOf(`${a}}\n${b}`);
        assert.ok(
          whole >= 0 && [a + b, b + a].every((plain) => !texts.slice(0, whole).includes(plain)),
          texts.join('|'),
        );
      }
    }
  });

  const words = ['red', 'green', 'blue', 'grey'];
  const text = words.map((word) => `${diff3(`${word} = left\n`, `${word} = none\n`, `${word} = right\n`)}\n`).join('');
  for (const value of ['left', 'right']) {
    it(`follows the side that the user keeps choosing (${value})`, () => {
      const accepted = Object.fromEntries(words.slice(0, 3).map((word, at) => [at, [`${word} = ${value}`]]));
      assert.deepEqual(suggest({ text, index: 3, accepted })[0].lines, [`grey = ${value}`]);
    });
  }

  it('leads with what the user wrote for the same conflict before', () => {
    const [first] = suggest({ text: twoWay('a\n', 'b\n').repeat(2), index: 1, accepted: { 0: ['by hand'] } });
    assert.deepEqual([first.lines, first.label], [['by hand'], 'as you resolved it before']);
  });
});
