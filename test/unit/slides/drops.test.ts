import assert from 'node:assert/strict';
import { splitLines } from '../../../src/markers/lines';
import { droppedSides } from '../../../src/slides/drops';
import { conflictOf, diff3, twoWay } from './marked';

const drops = (text, slides) => slides.map((slide) => droppedSides(conflictOf(text), splitLines(slide)).join(' '));

describe('droppedSides', () => {
  it('names the sides whose words are missing', () => {
    const slides = ['f(a, 2)', 'f(b, 1)', 'f(a, 1)', '', 'f(b, 2)', 'f(a, 2)\nf(b, 1)'];
    assert.deepEqual(drops(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'), slides), [
      'theirs',
      'ours',
      'ours theirs',
      'ours theirs',
      '',
      '',
    ]);
  });

  it('counts a deletion that is undone', () => {
    assert.deepEqual(drops(diff3('y\n', 'x\ny\n', 'x\n'), ['y', 'y\nx', '']), ['theirs', 'ours theirs', '']);
    assert.deepEqual(drops(diff3('', 'a = 1\n', 'a = 2\n'), ['', 'a = 2']), ['theirs', 'ours']);
  });

  it('counts a change of punctuation, indentation or order', () => {
    for (const ours of ['a != b\nc\n', '  a == b\nc\n', 'c\na == b\n']) {
      assert.deepEqual(drops(diff3(ours, 'a == b\nc\n', 'a == b\nd\n'), ['a == b\nd']), ['ours']);
    }
  });

  it('tells the same word put in two places apart', () => {
    const [ours, theirs] = ['a = on\nb = off\n', 'a = off\nb = on\n'];
    assert.deepEqual(drops(diff3(ours, 'a = off\nb = off\n', theirs), [ours, theirs, 'a = on\nb = on']), [
      'theirs',
      'ours',
      '',
    ]);
  });

  it('passes a side that changed nothing, or whose change the other made too', () => {
    assert.deepEqual(drops(diff3('a\n', 'a\n', 'b\n'), ['b']), ['']);
    assert.deepEqual(drops(diff3('b\n', 'a\n', 'b\nc\n'), ['b\nc']), ['']);
  });

  it('with no base, counts what one side alone has', () => {
    assert.deepEqual(drops(twoWay('s\no\n', 's\nt\n'), ['s\no', 's\no\nt', '']), ['theirs', '', 'ours theirs']);
  });

  it('still answers for huge sides', () => {
    const [ours, base, theirs] = ['o', 'b', 't'].map((end) => `${'word '.repeat(100_000)}${end}\n`);
    assert.deepEqual(drops(diff3(ours, base, theirs), [ours, ours + theirs]), ['theirs', '']);
  });
});
