import fc from 'fast-check';
import assert from 'node:assert/strict';
import { buildDeck } from '../../../src/slides/deck';
import { likelihoodBand } from '../../../src/slides/likelihood';
import { situationOf } from '../../../src/slides/suggest';
import { deckOf, diff3, manySided, textOf, twoWay } from './marked';

const situation = (text) => situationOf({ text, index: 0 });
const names = (deck) => deck.map((slide) => slide.names.join('='));

describe('the fixed deck', () => {
  it('has the sides, the base and both joinings', () => {
    const deck = buildDeck(situation(diff3('o\n', 'b\n', 't\n')), 'fixed');
    assert.deepEqual(names(deck), ['ours', 'theirs', 'base', 'ours theirs', 'theirs ours']);
    assert.deepEqual(
      deck.map(({ label }) => label),
      ['ours', 'theirs', 'base', 'ours + theirs', 'theirs + ours'],
    );
    assert.deepEqual(deck.map(textOf), ['o\n', 't\n', 'b\n', 'o\nt\n', 't\no\n']);
  });

  it('makes one slide of equal texts', () => {
    assert.deepEqual(names(buildDeck(situation(diff3('', '', 't\n')), 'fixed')), [
      'ours=base',
      'theirs=ours theirs=theirs ours',
    ]);
  });

  it('ends with the proposal', () => {
    const proposed = situation(twoWay('o\n', 't\n'));
    proposed.analysis.conflict.proposal = ['p'];
    assert.deepEqual(names(buildDeck(proposed, 'fixed')), ['ours', 'theirs', 'ours theirs', 'theirs ours', 'proposal']);
    assert.ok(names(buildDeck(proposed, 'ranked')).includes('proposal'));
  });
});

describe('either deck', () => {
  for (const order of ['fixed', 'ranked'] as const) {
    it(`${order}: leads with the winner of the bids, and says why`, () => {
      const won = situation(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'));
      won.analysis.winner = 'theirs';
      const [first] = buildDeck(won, order);
      assert.deepEqual([first.lines, first.label], [['f(b, 1)'], 'theirs: an ancestor already had ours']);
    });

    it(`${order}: has every side of a conflict with three`, () => {
      const deck = buildDeck(situation(manySided(['a\n', 'b\n', 'c\n'], 'x\n')), order);
      assert.deepEqual(deck.find((slide) => slide.names.includes('side3'))?.lines, ['c']);
    });
  }
});

describe('the ranked deck', () => {
  it('merges all of three sides', () => {
    assert.equal(
      textOf(deckOf(manySided(['f(x, b, c)\n', 'f(a, y, c)\n', 'f(a, b, z)\n'], 'f(a, b, c)\n'))[0]),
      'f(x, y, z)\n',
    );
  });

  it('has ten slides, with ours, theirs and base, however many sides there are', () => {
    const deck = deckOf(
      manySided(
        Array.from({ length: 12 }, (_, at) => `side ${at}\n`),
        'x\n',
      ),
    );
    assert.equal(deck.length, 10);
    for (const name of ['ours', 'theirs', 'base'])
      assert.ok(
        deck.some((slide) => slide.names.includes(name)),
        name,
      );
  });

  it('leaves out what is hardly ever committed, but not the sides or the base', () => {
    const deck = deckOf(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'));
    assert.deepEqual(deck.map(textOf).sort(), ['f(a, 1)\n', 'f(a, 2)\n', 'f(b, 1)\n', 'f(b, 2)\n']);
  });

  it('is sure of a conflict that needs no judgement, and less so of a toss-up', () => {
    assert.equal(likelihoodBand(deckOf(diff3('old\n', 'old\n', 'new\n'))[0].likelihood), 'very likely');
    assert.equal(likelihoodBand(deckOf(twoWay('left\n', 'right\n'))[0].likelihood), 'possible');
  });

  it('states no likelihood where the model does not rank', () => {
    const fixed = buildDeck(situation(twoWay('o\n', 't\n')), 'fixed');
    for (const slide of [...fixed, ...deckOf(manySided(['a\n', 'b\n', 'c\n'], 'x\n'))]) {
      assert.ok(!('likelihood' in slide));
    }
  });

  it('is the plain one for huge sides', () => {
    for (const unit of ['word ', 'line\n']) {
      const [ours, base, theirs] = ['o', 'b', 't'].map((end) => `${unit.repeat(100_000)}${end}\n`);
      assert.deepEqual(names(deckOf(diff3(ours, base, theirs))), [
        'ours',
        'theirs',
        'base',
        'ours theirs',
        'theirs ours',
      ]);
    }
  });

  it('merges lines but not words in a large conflict', () => {
    const middle = 'a line that nobody changed\n'.repeat(400);
    const all = deckOf(diff3(`A\n${middle}z\n`, `a\n${middle}z\n`, `a\n${middle}Z\n`)).flatMap((slide) => slide.names);
    assert.deepEqual([all.includes('lines'), all.includes('words')], [true, false]);
  });

  it('has at most ten different slides, with the sides and the base, true names and falling likelihoods', () => {
    const word = fc.constantFrom(
      'a',
      'b',
      'name',
      '1.2',
      '1.10.0',
      ',',
      '{',
      '}',
      ' ',
      '  ',
      '\t',
      '"k": ',
      'é😀',
      'import ',
    );
    const section = fc
      .array(fc.array(word, { maxLength: 5 }), { maxLength: 5 })
      .map((lines) => lines.map((line) => `${line.join('')}\n`).join(''));
    const property = fc.property(
      section,
      section,
      fc.option(section),
      section,
      section,
      (above, ours, base, theirs, below) => {
        const deck = deckOf(above + (base === null ? twoWay(ours, theirs) : diff3(ours, base, theirs)) + below);
        assert.ok(deck.length <= 10);
        assert.equal(new Set(deck.map(textOf)).size, deck.length);
        assert.ok(deck.every(({ lines }) => lines.every((line) => !/[\r\n]|undefined/.test(line))));
        const named = Object.fromEntries(deck.flatMap((slide) => slide.names.map((name) => [name, textOf(slide)])));
        assert.deepEqual([named.ours, named.theirs, named.base], [ours, theirs, base ?? undefined]);
        assert.equal(named['ours theirs'] ?? ours + theirs, ours + theirs);
        assert.equal(named.none ?? '', '');
        const chances = deck.map(({ likelihood }) => likelihood);
        assert.ok(chances.every((chance, at) => chance > 0 && chance <= (chances[at - 1] ?? 1)));
        assert.ok(chances.reduce((a, b) => a + b) <= 1);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});
