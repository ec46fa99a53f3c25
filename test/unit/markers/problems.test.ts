import assert from 'node:assert/strict';
import { parse, scan } from '../../../src/markers/parse';
import { sample, textOf, twoWay } from './support';

const GOOD = twoWay('good ours\n', 'good theirs\n');

/** Checks a text alone, and then with a good conflict before it, after it and on both sides. */
function check(lines, expected) {
  for (const [before, after] of [
    ['', ''],
    [GOOD, ''],
    ['', GOOD],
    [GOOD, GOOD],
  ]) {
    const { conflicts, problems } = scan(before + textOf(lines) + after);
    assert.deepEqual(
      problems,
      expected.map((problem) => ({ ...problem, line: problem.line + (before ? 5 : 0) })),
    );
    assert.deepEqual(
      conflicts.map(({ found }) => textOf(found)),
      [before, after].filter(Boolean),
    );
  }
}

describe('broken markers', () => {
  const jj = (...inner) => ['<<<<<<< conflict 1 of 1', ...inner, '>>>>>>> conflict 1 of 1 ends'];
  const shapes = {
    'an opener alone': [['<<<<<<< HEAD', 'o'], 0, 'missing-closer', '>>>>>>>'],
    'no closer': [['<<<<<<< HEAD', 'o', '=======', 't'], 0, 'missing-closer', '>>>>>>>'],
    'no closer after a base': [['<<<<<<< a', '||||||| b', '=======', 't'], 0, 'missing-closer', '>>>>>>>'],
    'no closer at another width': [['<<<<<<<<< a', '=========', 't'], 0, 'missing-closer', '>>>>>>>>>'],
    'a closer that is too short': [['<<<<<<< a', '=======', '>>>>>> b'], 0, 'missing-closer', '>>>>>>>'],
    'no separator': [['<<<<<<< HEAD', 'o', '>>>>>>> b'], 0, 'missing-separator', '======='],
    'no separator after a base': [['<<<<<<< a', '||||||| b', '>>>>>>> c'], 0, 'missing-separator', '======='],
    'no opener': [['o', '=======', 't', '>>>>>>> topic'], 3, 'missing-opener', '<<<<<<<'],
    'no opener, with a subject': [['=======', '>>>>>>> fac6341 (Adjust the notes)'], 1, 'missing-opener', '<<<<<<<'],
    'no opener before a base': [['||||||| b', '=======', '>>>>>>> c'], 0, 'missing-opener', '<<<<<<<'],
    'a closer alone, with a label only a tool writes': [['> t', '>>>>>>> origin/main'], 1, 'missing-opener', '<<<<<<<'],
    'a base marker alone': [['o', '||||||| base'], 1, 'missing-opener', '<<<<<<<'],
    'mergediff without its snapshot': [
      ['<<<<<<<', '------- b', '+++++++ o', '+o', '>>>>>>>'],
      0,
      'missing-separator',
      '=======',
    ],
    'mergediff without its diff': [['<<<<<<<', '======= o', 'o', '>>>>>>>'], 0, 'missing-separator', '-------'],
    'mergediff with a bare line in a leading diff': [
      ['<<<<<<<', '------- b', '+++++++ o', 'x', '======= t', '>>>>>>>'],
      3,
      'missing-prefix',
    ],
    'mergediff with a bare line in a trailing diff': [
      ['<<<<<<<', '======= o', '------- b', '+++++++ t', 'x', '>>>>>>>'],
      4,
      'missing-prefix',
    ],
    'Jujutsu without its snapshot': [jj('%%%%%%% d', '+o'), 0, 'missing-separator', '+++++++'],
    'Jujutsu without a base': [jj('+++++++ a', '+++++++ b'), 0, 'missing-separator', '%%%%%%%'],
    'Jujutsu with a bare line in a diff': [jj('%%%%%%% d', 'x', '+++++++ b'), 2, 'missing-prefix'],
    'Jujutsu without its opener': [jj('%%%%%%% d', '+++++++ b').slice(1), 2, 'missing-opener', '<<<<<<<'],
    'Fossil without its separator': [
      sample('fossil-bom')
        .split('\n')
        .filter((line) => !line.startsWith('=')),
      1,
      'missing-separator',
      '======= MERGED IN content follows',
    ],
    'a Sapling proposal alone': [
      ['x', "<<<<<<< 'a' automerge algorithm yields:", '>>>>>>>'],
      1,
      'missing-separator',
      '=======',
    ],
    'Perforce without its closer': [['>>>> ORIGINAL //a#1', '==== THEIRS', '==== YOURS'], 0, 'missing-closer', '<<<<'],
    'Perforce without its opener': [['==== THEIRS', '==== YOURS', '<<<<'], 2, 'missing-opener', '>>>> ORIGINAL'],
    'Darcs with one side': [
      ['v v v v v v v', '=============', '^ ^ ^ ^ ^ ^ ^'],
      0,
      'missing-separator',
      '*************',
    ],
    'Darcs without its closer': [['v v v v v v v', '============='], 0, 'missing-closer', '^ ^ ^ ^ ^ ^ ^'],
    'Darcs without its opener': [['*************', '^ ^ ^ ^ ^ ^ ^'], 1, 'missing-opener', 'v v v v v v v'],
    'Pijul without its closer': [['>>>>>>> 1 [AAAAAAAA]', '======= 1 [BBBBBBBB]'], 0, 'missing-closer', '<<<<<<< 1'],
  };
  for (const [name, [lines, line, kind, expected]] of Object.entries(shapes)) {
    it(name, () => check(lines, [{ line, kind, ...(expected && { expected }) }]));
  }

  const outline = (text) => {
    const { conflicts, problems } = scan(text);
    return [conflicts.map(({ startLine }) => startLine), problems.map(({ line, kind }) => `${line} ${kind}`)];
  };

  it('a lost closer and a lost opener around a good conflict', () => {
    const text = `<<<<<<< a\n=======\n${GOOD}=======\n>>>>>>> b\n`;
    assert.deepEqual(outline(text), [[2], ['0 missing-closer', '8 missing-opener']]);
  });

  it('an opener and a closer around a good conflict', () => {
    assert.deepEqual(outline(`<<<<<<< a\n${GOOD}>>>>>>> b\n`), [[1], ['0 missing-separator']]);
  });

  it('an inner block of a criss-cross merge that ends inside the next conflict', () => {
    const text = sample('git-diff3-nested-unbalanced');
    const [first] = parse(text);
    assert.deepEqual(outline(text.replace(textOf(first.found), textOf(first.base))), [[3], ['1 missing-closer']]);
  });

  it('no closer around a wider block that ends the file', () => {
    const text = sample('git-merge-nested-rename').replace(/>>>>>>> topic\n$/, '');
    assert.deepEqual(outline(text), [[8], ['0 missing-closer']]);
  });
});

describe('text that only looks like markers', () => {
  const texts = {
    headings: ['Summary', '=======', '', 'Details', '-------', '####### deep'],
    'comment rules': ['// =======', '#'.repeat(40), '='.repeat(72), '*'.repeat(13), '%'.repeat(7), '|'.repeat(7)],
    banners: [
      '<<<<<<<<<< NOTE >>>>>>>>>>',
      '=======',
      '>>>>>>> END <<<<<<<',
      '<<<<<<< NOTE >>>>>>>',
      '======= x =======',
    ],
    'rows of arrows': [
      '<'.repeat(20),
      'x',
      '>'.repeat(20),
      '='.repeat(30),
      '>'.repeat(30),
      'y',
      '<'.repeat(40),
      '<<<<',
    ],
    'pointers at a passage': ['v v v v v v v', 'here', '^ ^ ^ ^ ^ ^ ^'],
    'a diff': ['--- a', '+++ b', '@@ -1 +1,5 @@', '+<<<<<<< HEAD', ' o', '+=======', '+t', '+>>>>>>> b'],
    'an indented example': ['    <<<<<<< HEAD', '    =======', '    >>>>>>> b'],
    doctest: ['Example', '=======', '>>> 1 + 1', '2'],
    'a quoted line': ['>>>>>>> text'],
    'quoted mail under a heading': [
      'Thread',
      '=======',
      '>>>>>> Yes.',
      '>>>>>>> Lunch?',
      '>>>>>>>',
      '>>>> ORIGINAL MESSAGE',
    ],
    'a quoted sentence under a heading': ['Thread', '=======', '', '>>>>>>> shall we meet at noon', ''],
  };
  for (const [name, lines] of Object.entries(texts)) it(name, () => check(lines, []));
});
