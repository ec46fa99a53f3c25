import assert from 'node:assert/strict';
import fc from 'fast-check';
import { lineAfter } from '../../../src/markers/conflict';
import { ConflictIndex } from '../../../src/markers/conflictIndex';
import { lineSource, splitLines } from '../../../src/markers/lines';
import { parse, scan } from '../../../src/markers/parse';
import { samples, twoWay } from './support';

const CONFLICT = splitLines(twoWay('o\n', 't\n'));

/** A document with its index, which is rebuilt whenever an edit is not local. */
class Document {
  index;
  linesRead = 0;

  constructor(public lines) {
    this.index = new ConflictIndex(lines.join('\n'));
  }

  replace(start, oldEnd, added) {
    this.lines = this.lines.toSpliced(start, oldEnd - start, ...added);
    const text = this.lines.join('\n');
    const source = lineSource(text);
    const counting = { lineCount: source.lineCount, line: (at) => (this.linesRead++, source.line(at)) };
    const local = this.index.update({ start, oldEnd, newEnd: start + added.length }, counting);
    if (!local) this.index = new ConflictIndex(text);
    assert.deepEqual({ conflicts: this.index.all(), problems: this.index.problems }, scan(text));
    return local;
  }

  get ids() {
    return this.index.all().map((_, at) => this.index.idAt(at));
  }
}

const documentOf = (count, top = []) =>
  new Document([
    ...top,
    ...Array(count)
      .fill(['a', 'b', 'c', ...CONFLICT])
      .flat(),
    '',
  ]);

describe('ConflictIndex', () => {
  it('reads only the edited lines on a keystroke, and keeps every id', () => {
    const document = documentOf(1000);
    const { ids } = document;
    assert.ok(document.replace(801, 802, ['bx']));
    assert.ok(document.replace(801, 802, ['b', 'x']));
    assert.equal(document.linesRead, 3);
    assert.deepEqual(document.ids, ids);
  });

  it('keeps the id of a conflict that Enter at its edge pushes down', () => {
    const document = documentOf(2);
    const { ids } = document;
    assert.ok(document.replace(3, 4, ['', CONFLICT[0]]));
    assert.ok(document.replace(8, 9, [CONFLICT[4], '']));
    assert.deepEqual(document.ids, ids);
  });

  it('follows slides and undo, at the start, in the middle and at the end', () => {
    for (const at of [0, 1, 2]) {
      const document = documentOf(3);
      const { ids } = document;
      const start = document.index.at(at).startLine;
      assert.ok(document.replace(start, start + 5, ['Title', '=======']));
      assert.equal(document.index.indexOfId(ids[at]), -1);
      assert.ok(document.replace(start, start + 2, []));
      assert.ok(document.replace(start, start, CONFLICT));
      assert.deepEqual(document.ids.toSpliced(at, 1), ids.toSpliced(at, 1));
      assert.ok(!ids.includes(document.index.idAt(at)));
    }
  });

  it('follows a keystroke below a broken marker, and moves the warning', () => {
    const document = documentOf(3, ['x', 'y', 'z', '<<<<<<< lost']);
    assert.ok(document.replace(13, 14, ['b', '']));
    assert.ok(document.replace(0, 1, ['', 'x']));
    assert.equal(document.index.problems[0].line, 4);
  });

  it('gives up when a marker is broken', () => {
    assert.equal(documentOf(3).replace(7, 8, ['>>>>>> b']), false);
  });

  it('gives no id twice', () => {
    assert.equal(new Set([...documentOf(3).ids, ...documentOf(3).ids]).size, 6);
  });

  it('equals a full scan under random edits', () => {
    const blocks = samples.flatMap(({ text }) => parse(text)).map(({ found }) => found);
    const plain = fc.array(fc.constantFrom('x', '', '+y', '> quote', '=======', 'a=======', '\uFEFF'), {
      maxLength: 4,
    });
    const markers = [...blocks.flat().filter((line) => !/^\w/.test(line)), 'b>>>>>>> c', '\uFEFF<<<<<<< a'];
    const stray = fc.constantFrom(...markers).map((line) => [line]);
    const chunk = fc.oneof(
      { arbitrary: plain, weight: 8 },
      { arbitrary: fc.constantFrom(...blocks), weight: 5 },
      { arbitrary: stray, weight: 1 },
    );
    const edit = fc.record({
      aim: fc.constantFrom('line', 'line', 'conflict', 'end'),
      at: fc.nat(999),
      length: fc.nat(2),
      added: chunk,
    });
    let local = 0;
    const property = fc.property(
      fc.array(chunk, { maxLength: 12 }),
      fc.array(edit, { maxLength: 12 }),
      (chunks, edits) => {
        const document = new Document([...chunks.flat(), '']);
        for (const { aim, at, length, added } of edits) {
          const { lines, index } = document;
          let start = aim === 'end' ? Math.max(lines.length - (at % 4), 0) : at % (lines.length + 1);
          let end = Math.min(start + length, lines.length);
          if (aim === 'conflict' && index.count > 0) {
            const conflict = index.at(at % index.count);
            [start, end] = [conflict.startLine, lineAfter(conflict)];
          }
          if (document.replace(start, end, end - start === lines.length && added.length === 0 ? [''] : added)) local++;
          const all = document.index.all();
          assert.equal(document.index.indexFrom(start), all.filter((conflict) => lineAfter(conflict) <= start).length);
          assert.equal(new Set(document.ids).size, all.length);
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1500 });
    assert.ok(local > 2000, `only ${local} edits were local`);
  });
});
