import assert from 'node:assert/strict';
import fc from 'fast-check';
import { splitLines } from '../../../src/markers/lines';
import { cardedSlides, excerptRows } from '../../../src/slides/changes/excerpts';
import type { Slide } from '../../../src/slides/slide';

describe('the slides that get a card', () => {
  const carded = (slides: (number | Partial<Slide>)[], shown?: number) => {
    const deck = slides.map((slide) => (typeof slide === 'number' ? { likelihood: slide } : slide)) as Slide[];
    return [...cardedSlides(deck, shown).keys()];
  };

  it('are those of 2% or more, and at most four', () => {
    assert.deepEqual(carded([0.9, 0.02, 0.019, 0.001]), [1, 2]);
    assert.deepEqual(carded([0.3, 0.2, 0.2, 0.1, 0.1]), [1, 2, 3, 4]);
  });

  it("include the first, the one on screen and a model's answer, however unlikely", () => {
    assert.deepEqual(carded([0.01, 0.9, 0.01, 0.01], 4), [1, 2, 4]);
    assert.deepEqual(carded([0.3, 0.2, 0.2, 0.1, 0.1, 0.01], 6), [1, 2, 3, 6]);
    assert.deepEqual(carded([0.3, 0.2, 0.2, 0.1, { note: 'A reason.' }]), [1, 2, 3, 5]);
  });

  it('are the first four of a deck that is not ranked', () => {
    assert.deepEqual(carded([{}, {}, {}, {}, {}]), [1, 2, 3, 4]);
  });
});

describe('what a card shows', () => {
  /** Each card as text, with its marked words in brackets, and `⋮` where lines are left out. */
  function cards(texts: string[], lines = 1, width = 80) {
    const slides = texts.map(splitLines);
    return slides.map((own, at) =>
      excerptRows(own, slides.toSpliced(at, 1), { lines, width })
        .map(({ gap, pieces }) => {
          const marked = pieces.map(({ kind, text }) => (kind === 'same' || text === '' ? text : `[${text}]`));
          return `${gap ? '⋮' : ''}${marked.join('')}`;
        })
        .join(' | '),
    );
  }

  it('marks every word in which the cards differ, on each of them', () => {
    assert.deepEqual(cards(['top\nf(b, 2)', 'top\nf(a, 2)', 'top\nf(b, 1)']), [
      '⋮f([b], [2])',
      '⋮f([a], [2])',
      '⋮f([b], [1])',
    ]);
  });

  it('tells both orders of two blocks from each other, and from each block alone', () => {
    const [a, b] = ['red\ngreen\nblue\n', 'one\ntwo\n'];
    assert.deepEqual(cards([a + b, b + a, a, b], 2), ['red | ⋮one', 'one | ⋮red', 'red | ⋮blue', 'one | two']);
  });

  it('shows the place of a missing line by lines that the slide has', () => {
    assert.deepEqual(cards(['a\nb\nc\nd', 'a\nb\nd']), ['⋮c', '⋮d']);
  });

  it('brings the difference into a narrow card, also where words are only missing', () => {
    const long = (middle: string) => `${'start '.repeat(20)}call(${middle}x) ${'end '.repeat(20)}`;
    for (const card of cards([long('extra, '), long('')], 1, 30)) {
      assert.match(card, /^….*call\(.*x\).*…$/);
      assert.ok(card.length <= 32, card);
    }
  });

  it('wraps a long line that differs, before it shows the lines around', () => {
    const [card] = cards([`top\nfirst(${'a, '.repeat(10)}1)\nend`, `top\nfirst(${'a, '.repeat(10)}2)\nend`], 2, 24);
    assert.equal(card, `⋮first(${'a, '.repeat(10)}[1])`);
  });

  it('makes white space visible where nothing else differs', () => {
    assert.deepEqual(cards(['x =  1', `x =${' '.repeat(12)}1`]), ['x =[··]1', 'x =[·×12]1']);
    assert.deepEqual(cards(['  go()\nx', 'go()\ny']), ['⋮x', '⋮y']);
  });

  it('is never a line that the slide lacks', () => {
    const slide = fc.array(fc.constantFrom('a b', 'a c', 'a b c', 'd', '}', ''), { maxLength: 6 });
    const property = fc.property(slide, fc.array(slide, { maxLength: 3 }), (own, others) => {
      const rows = excerptRows(own, others, { lines: 3, width: 80 });
      const shown = rows.map(({ pieces }) => pieces.map(({ text }) => text.replaceAll('·', ' ')).join(''));
      assert.deepEqual(
        shown.filter((line) => !own.includes(line)),
        [],
      );
      assert.equal(rows.length > 0, own.some(Boolean));
    });
    fc.assert(property, { seed: 21, numRuns: 300 });
  });
});
