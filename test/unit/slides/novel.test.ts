import assert from 'node:assert/strict';
import { novelLines } from '../../../src/slides/novel';
import { conflictOf, deckOf, diff3, manySided } from './marked';

describe('novel lines', () => {
  const text = diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n');

  it('are those that no section has, white space aside', () => {
    const lines = ['\uFEFFf(a, 2)', 'f(b, 2)', '\tf( a,1 ) ', '', 'f(b, 1)', 'g()'];
    assert.deepEqual(novelLines(conflictOf(text), lines), [1, 5]);
  });

  it('are not those of a third side', () => {
    assert.deepEqual(novelLines(conflictOf(manySided(['a\n', 'b\n', 'c\n'], 'x\n')), ['c', 'x', 'd']), [2]);
  });

  it('are listed on each slide', () => {
    const deck = deckOf(text);
    assert.deepEqual(deck[0].novel, [0]);
    assert.deepEqual(deck.find(({ names }) => names.includes('ours')).novel, []);
  });
});
