import fc from 'fast-check';
import assert from 'node:assert/strict';
import { changedWords, joinWords, MAX_HIGHLIGHTED_CHARACTERS, splitWords, wordsIn } from '../../../src/merge/words';
import { SEEDED } from './texts';

describe('words', () => {
  it('splits into words, runs of spaces and single punctuation', () => {
    assert.deepEqual(splitWords(['  f(a_1));', '']), ['  ', 'f', '(', 'a_1', ')', ')', ';', '\n', '\n']);
  });

  it('are found in any script', () =>
    assert.deepEqual(wordsIn('a_1.größe(да) 日本'), ['a_1', 'größe', 'да', '日', '本']));

  it('never splits what reads as one character', () => {
    const tokens = ['cafe\u0301', '👩🏽‍🚀', '🇸🇪', '日', '本', '𝒳y', '\n'];
    assert.deepEqual(splitWords([tokens.slice(0, -1).join('')]), tokens);
  });

  it('joins back whatever it splits', () => {
    const line = fc.string({ unit: 'binary' }).map((line) => line.replace(/[\r\n]/g, ' '));
    fc.assert(
      fc.property(fc.array(line), (lines) => assert.deepEqual(joinWords(splitWords(lines)), lines)),
      SEEDED,
    );
  });

  it('takes a word of several megabytes', () => {
    const lines = ['é'.repeat(8_000_000)];
    assert.deepEqual(joinWords(splitWords(lines)), lines);
  });

  it('keeps tokens after the last line end', () => {
    assert.deepEqual(joinWords(['a', '\n', 'b']), ['a', 'b']);
  });

  it('gives the changed spans in UTF-16 columns', () => {
    assert.deepEqual(changedWords(['same', '😀 red fox, one'], ['same', '😀 grey wolf, two', 'new']), [
      { line: 1, start: 3, end: 12 },
      { line: 1, start: 14, end: 17 },
      { line: 2, start: 0, end: 3 },
    ]);
  });

  for (const [what, from, to, marked] of [
    ['a new line', ['  a();'], ['  a();', '    b = 1'], ['b = 1']],
    ['a first word that changed', ['\tred fox'], ['\tgrey fox'], ['grey']],
    ['a line that was wrapped', ['f(a, b)'], ['f(a,', '  b)'], []],
    ['a line with another change', ['f(a)'], ['  f(b)'], ['b']],
    ['lines that were only indented', ['x', 'a', '  b', 'c'], ['\ta', '    b', 'c'], ['\t', '    ']],
    ['lines put inside a block', ['run'], ['if ready:', '  run'], ['if ready:', '  ']],
  ]) {
    it(`marks indentation only where it is the change: ${what}`, () => {
      const spans = changedWords(from, to);
      assert.deepEqual(
        spans.map(({ line, start, end }) => to[line].slice(start, end)),
        marked,
      );
    });
  }

  it('gives no span for a deletion, or past its size limit', () => {
    assert.deepEqual(changedWords(['f(a, b)'], ['f(a)']), []);
    assert.deepEqual(changedWords(['a'], ['b'.repeat(MAX_HIGHLIGHTED_CHARACTERS)]), []);
  });
});
