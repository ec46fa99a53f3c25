import assert from 'node:assert/strict';
import { parse } from '../../../src/markers/parse';
import { parseContent } from '../../../src/slides/content';
import { sectionHighlights, slideHighlights } from '../../../src/slides/highlights';
import { fromLines, fromPicks, fromSections, textOf } from '../../../src/slides/shown';
import { suggest } from '../../../src/slides/suggest';
import { diff3, twoWay } from '../../support/conflicts';

describe('contents', () => {
  it('reads sections in order, by any of their names', () => {
    const sections = ['theirs', 'ours', 'base', 'theirs', 'side3'];
    assert.deepEqual(parseContent(' other  local base side2 side3 '), { kind: 'sections', sections });
    assert.deepEqual(parseContent('none'), { kind: 'sections', sections: [] });
  });

  it('refuses other words, and joins only sections', () => {
    for (const words of ['', 'mine', 'side0', 'side10', 'ours none', 'forward ours', 'constructor']) {
      assert.equal(parseContent(words), undefined, words);
    }
  });
});

describe('what is shown', () => {
  const [conflict] = parse(diff3('kept\nnew\no1\no2\n', 'kept\nb\n', 'kept\nnew\nt\n'));

  it('traces each line of a merged slide to its section', () => {
    const { origins } = fromLines(conflict, 'merged', ['new', 'o1', 't', 'b', 'o1 t']);
    assert.deepEqual(origins, ['both', 'ours', 'theirs', 'base', 'merged']);
  });

  it('puts picked lines in the order picked, but keeps the order within a section', () => {
    const picks = [
      ['theirs', 2],
      ['ours', 3],
      ['base', 1],
      ['ours', 2],
    ] as const;
    const { lines } = fromPicks(
      conflict,
      picks.map(([section, index]) => ({ section, index })),
    );
    assert.deepEqual(lines, ['t', 'o1', 'o2', 'b']);
  });

  it('has the byte-order mark of the sides once, in suggestions too', () => {
    const text = twoWay('\uFEFFo\n', '\uFEFFt\n');
    const joined = suggest({ text, index: 0 }).find(({ names }) => names.includes('ours theirs'));
    assert.deepEqual(joined.lines, ['\uFEFFo', 't']);
  });

  it('ends the file as the version that gives the last line does', () => {
    const [glued] = parse('<<<<<<< working copy\no=======\nt\n>>>>>>> merge rev\n');
    assert.equal(textOf(glued, fromSections(glued, ['theirs', 'ours']), 'line-end'), 't\no');
    assert.equal(textOf(glued, fromSections(glued, ['ours', 'theirs']), 'line-end'), 'o\nt\n');
    assert.equal(textOf(glued, fromSections(glued, ['ours']), 'more'), 'o\n');
  });
});

describe('highlights', () => {
  const words = (lines, highlights) =>
    highlights.map(({ line, start, end }) => `${line}:${lines[line].slice(start, end)}`);
  const [conflict] = parse(diff3('f(a, 2)\n', 'f(a, 1)\n', 'f(b, 1)\n'));

  it('mark what each side changed from the base, or from the other side without one', () => {
    assert.deepEqual(words(conflict.ours, sectionHighlights(conflict, 'ours')), ['0:2']);
    const [baseless] = parse(twoWay('f(a, 2)\n', 'f(b, 1)\n'));
    assert.deepEqual(words(baseless.theirs, sectionHighlights(baseless, 'theirs')), ['0:b', '0:1']);
  });

  it('mark the same words in a slide, joined or merged', () => {
    const joined = fromSections(conflict, ['theirs', 'ours']);
    assert.deepEqual(words(joined.lines, slideHighlights(conflict, joined)), ['0:b', '1:2']);
    const merged = fromLines(conflict, 'merged', ['f(b, 2)']);
    assert.deepEqual(words(merged.lines, slideHighlights(conflict, merged)), ['0:b', '0:2']);
  });
});
