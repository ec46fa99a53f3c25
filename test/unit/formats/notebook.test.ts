import assert from 'node:assert/strict';
import fc from 'fast-check';
import { isPlainMerge, versionsFromMarkers } from '../../../src/merge/markedVersions';
import { merge } from '../../../src/merge/merge';
import { InvalidNotebook, mergeNotebook } from '../../../src/formats/notebook/mergeNotebook';
import { conflictsInCells } from '../../../src/formats/notebook/notebook';
import { codeCell, markdownCell, nbdimeConflict, notebookText, sourcesIn } from '../../support/notebooks';

const mergeTexts = (base: string, ours: string, theirs: string) => mergeNotebook({ base, ours, theirs });
const mergeCells = (...[base, ours, theirs]: object[][]) =>
  mergeTexts(notebookText(base), notebookText(ours), notebookText(theirs));
const cellsOf = ({ text }: { text: string }) => JSON.parse(text).cells;
const conflict = (ours: string, base: string, theirs: string) =>
  ['<<<<<<< ours', ours, '||||||| base', base, '=======', theirs, '>>>>>>> theirs'].filter(Boolean).join('\n');

/** The rules of nbformat 4 that a merge of valid notebooks could break. */
function assertValid(text: string) {
  const { cells, nbformat_minor: minor } = JSON.parse(text);
  assert.equal(new Set(cells.map(({ id }) => id)).size, minor >= 5 ? cells.length : Math.min(cells.length, 1));
  for (const cell of cells) {
    const keys = ['cell_type', 'metadata', 'source', ...(minor >= 5 ? ['id'] : [])];
    if (cell.cell_type === 'code') keys.push('execution_count', 'outputs');
    assert.deepEqual(Object.keys(cell), keys.sort());
    if (minor >= 5) assert.match(cell.id, /^[\w-]{1,64}$/);
  }
}

describe('merging a notebook', () => {
  // Each word is a cell, named by its letter. A digit marks an edit of its first (1, 2) or last (3) line.
  const source = ([name, ...edits]: string) =>
    [`${name}_first = ${edits.find((it) => it < '3') ?? 0}`, `${name}_a ${name}_b`, `${name}_c ${name}_d`]
      .concat(`${name}_last = ${edits.includes('3') ? 3 : 0}`)
      .join('\n');
  const ORDERS = {
    'edits in different cells and lines': ['a b', 'a1 b1', 'a3 b', 'a13 b1'],
    'insertions in different places': ['a b', 'x a b', 'a b y', 'x a b y'],
    'insertions in one place': ['a b', 'a x b', 'a y b', 'a x y b'],
    'the same insertion': ['a b', 'a x b', 'a y x z b', 'a y x z b'],
    deletions: ['a b c d', 'a c d', 'a c', 'a c'],
    'an insertion after a deleted cell': ['a b c', 'a c', 'a b y c', 'a y c'],
    'a moved cell that the other side edited': ['a b c d', 'b c d a', 'a1 b c d', 'b c d a1'],
    'a cell that was moved and edited': ['a b c d', 'a3 b c d', 'b c d a1', 'b c d a13'],
    'two moved cells': ['a b c d e f', 'b c a d e f', 'a b c f d e', 'b c a f d e'],
    'a cell that both moved': ['a b c d', 'b c a d', 'b c d a', 'b c a d'],
    'a moved cell that the other side deleted': ['a b c', 'b c a', 'b c', 'b c'],
  };
  const IDS = { ids: (word: string) => word[0], 'no ids': () => undefined, 'counted ids': (_, at) => `${at}` };
  for (const [name, versions] of Object.entries(ORDERS)) {
    it(name, () => {
      for (const [kind, id] of Object.entries(IDS)) {
        const [base, ours, theirs, expected] = versions.map((words) =>
          notebookText(words.split(' ').map((word, at) => codeCell(id(word, at), source(word)))),
        );
        assert.deepEqual(mergeTexts(base, ours, theirs), { text: expected, conflicts: 0, clashes: [] }, kind);
      }
    });
  }

  it('marks a conflict inside its cell, with the base, even in a cell without an id that both sides rewrote', () => {
    for (const id of ['a', undefined]) {
      const [base, ours, theirs] = ['x = 1', 'y = 2', 'z = 3'].map((line) => [codeCell(id, line, line)]);
      const merged = mergeCells(base, ours, theirs);
      assert.equal(merged.text, notebookText([codeCell(id, conflict('y = 2', 'x = 1', 'z = 3'))]));
      assert.deepEqual([merged.conflicts, conflictsInCells(merged.text).map(({ base }) => base)], [1, [['x = 1']]]);
    }
  });

  it('keeps as a conflict a deleted cell that the other side edited, but not one that it only ran', () => {
    const other = codeCell('c', 'c');
    const base = [codeCell('a', 'a'), codeCell('b', 'b'), other];
    const merged = mergeCells(base, [other], [codeCell('a', 'a2'), codeCell('b', 'b', 'out'), other]);
    assert.deepEqual(sourcesIn(merged.text), [conflict('', 'a', 'a2'), 'c']);
  });

  it('gives each source the outputs, count and timing of the side that ran it', () => {
    const ran = (text: string, printed: string, count: number) =>
      codeCell('a', text, printed, count, { execution: { started: count } });
    const base = ran('1\n\n2', 'old', 1);
    for (const [ours, theirs, expected] of [
      [ran('1\n\n2', 'old', 2), ran('1\n\n2', 'old', 3), 'ours'],
      [ran('1\n\n2', 'old', 2), ran('1\n\n2', 'new', 3), 'theirs'],
      [ran('1\n\n2', 'new', 2), ran('1\n\n3', 'three', 3), 'theirs'],
      [ran('0\n\n2', 'zero', 2), ran('1\n\n2', 'new', 3), 'ours'],
      [ran('0\n\n2', 'zero', 2), ran('1\n\n3', 'three', 3), codeCell('a', '0\n\n3')],
    ] as const) {
      const merged = mergeCells([base], [ours], [theirs]);
      assert.deepEqual(cellsOf(merged), [typeof expected === 'string' ? { ours, theirs }[expected] : expected]);
      assert.deepEqual([merged.conflicts, merged.clashes], [0, []]);
    }
  });

  it('merges metadata by key and tags as a set, and names the keys that both sides changed', () => {
    const version = (tags: string[], name: string, more: object) =>
      notebookText([codeCell('a', 'a', undefined, 1, { name, tags })], { kernel: { name, ...more } });
    const merged = mergeTexts(
      version(['p', 'q'], 'a', {}),
      version(['q', 'r'], 'b', { x: 1 }),
      version(['p', 'q', 's'], 'c', { w: 2 }),
    );
    assert.equal(merged.text, version(['q', 'r', 's'], 'b', { w: 2, x: 1 }));
    assert.deepEqual(merged.clashes, [{ key: 'metadata.kernel.name' }, { cell: 0, key: 'metadata.name' }]);
  });

  it('gives ids to all cells once a side has moved to a format that needs them', () => {
    const base = [codeCell(undefined, 'a')];
    const { text } = mergeCells(base, [codeCell('id', 'a')], [...base, markdownCell(undefined, 'b')]);
    assert.equal(text, notebookText([codeCell('id', 'a'), markdownCell('merged-1', 'b')]));
  });

  it('merges a notebook that both sides added', () => {
    const [ours, theirs] = ['2', '3'].map((last) => notebookText(['a', last].map((it) => codeCell(undefined, it))));
    assert.deepEqual(sourcesIn(mergeTexts('', ours, theirs).text), ['a', conflict('2', '', '3')]);
  });

  it("keeps the file's own layout, and the spelling of what it does not merge", () => {
    const relaid = (indent: string | number) => (text: string) => JSON.stringify(JSON.parse(text), null, indent);
    const LAYOUTS = [
      relaid('\t'),
      relaid(0),
      (text: string) => relaid(0)(text).replaceAll('":', '": ').replaceAll(',', ', '),
      (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
      (text: string) => text.replaceAll('é', '\\u00e9'),
      (text: string) => text.replace('"N"', '1.0').replace('"M"', '12345678901234567890').replace('"z"', '"10"'),
    ];
    for (const layout of LAYOUTS) {
      const [base, ours, theirs, expected] = ['é\n\n"\\', 'éé\n\n"\\', 'é\n\nb', 'éé\n\nb'].map((text) =>
        layout(notebookText([codeCell('a', text)], { n: 'N', z: 'M' })),
      );
      assert.equal(mergeTexts(base, ours, theirs).text, expected);
    }
  });

  it('names the version that is not a notebook, and why', () => {
    const good = notebookText([codeCell('a', 'a')]);
    for (const [bad, reason] of [
      ['{"cells": [', /JSON/],
      ['[]', /nbformat is not 4/],
      ['{"nbformat": 3, "worksheets": []}', /nbformat is not 4/],
      ['{"nbformat": 4}', /no list of cells/],
      ['{"nbformat": 4, "cells": [1]}', /Cell 1 has no cell_type/],
      ['{"nbformat": 4, "cells": [{"cell_type": "code", "source": [1]}]}', /source of cell 1/],
      ['['.repeat(600) + ']'.repeat(600), /nested/],
    ] as const) {
      for (const version of ['base', 'ours', 'theirs']) {
        assert.throws(
          () => mergeNotebook({ base: good, ours: good, theirs: good, [version]: bad }),
          (error) => error instanceof InvalidNotebook && error.version === version && reason.test(error.message),
        );
      }
    }
  });

  it('takes thousands of rewritten cells, and an output of a megabyte', () => {
    const version = (word: string) =>
      Array.from({ length: 2000 }, (_, at) => codeCell(undefined, `${word}${at}`, at ? undefined : '\n'.repeat(5e5)));
    assert.equal(mergeCells(version('a'), version('b'), version('c')).conflicts, 2000);
  });

  describe('for any three notebooks', () => {
    const cell = fc.record({
      id: fc.constantFrom(...'abcdefg'),
      lines: fc.array(fc.constantFrom('', 'x = 1', 'y = "é"', 'print(x, y)', '=======', 'z'), { maxLength: 4 }),
      printed: fc.constantFrom(undefined, 'one', 'two'),
      count: fc.integer({ min: 1, max: 2 }),
      metadata: fc.constantFrom(
        {},
        { tags: ['a'] },
        { tags: ['b'] },
        { execution: { at: 1 } },
        { execution: { at: 2 } },
      ),
      isCode: fc.boolean(),
    });
    const notebook = fc
      .tuple(
        fc.uniqueArray(cell, { selector: ({ id }) => id, maxLength: 6 }),
        fc.boolean(),
        fc.constantFrom({}, { a: 1 }, { a: 2, b: {} }),
      )
      .map(([cells, hasIds, metadata]) => {
        const made = cells.map(({ id, lines, isCode, printed, count, metadata }) =>
          (isCode ? codeCell : markdownCell)(hasIds ? id : undefined, lines.join('\n'), printed, count, metadata),
        );
        return notebookText(made, metadata, hasIds ? 5 : 4);
      });
    const check = (holds: (...texts: string[]) => void) =>
      fc.assert(fc.property(notebook, notebook, notebook, holds), { seed: 7, numRuns: 200 });

    it('gives a valid notebook, with the conflicts that it counts', () =>
      check((base, ours, theirs) => {
        const { text, conflicts } = mergeTexts(base, ours, theirs);
        assertValid(text);
        assert.equal(conflictsInCells(text).length, conflicts);
      }));

    it('gives one side byte for byte when the other changed nothing, or the same', () =>
      check((base, side) => {
        for (const [ours, theirs] of [
          [side, base],
          [base, side],
          [side, side],
        ])
          assert.deepEqual(mergeTexts(base, ours, theirs), { text: side, conflicts: 0, clashes: [] });
      }));
  });
});

describe("the markers of a notebook's merge driver", () => {
  const count = (cells: object[]) => conflictsInCells(notebookText(cells)).length;
  const markers = ['<<<<<<< local', '=======', '>>>>>>> remote'];

  it('count as conflicts, around cells and around outputs', () => {
    const around = nbdimeConflict([codeCell('a', 'x')], [codeCell('b', 'y')]);
    assert.equal(count([...around, ...around]), 2);
    for (const wrap of [(it: string) => `<span style="color:red">**${it}**</span>`, (it: string) => `\`${it}\``])
      assert.equal(count(markers.map((marker) => markdownCell(undefined, wrap(marker)))), 1);
    const outputs = markers.map((marker) => ({ name: 'stderr', output_type: 'stream', text: [`${marker}\n`] }));
    assert.equal(count([{ ...codeCell('a', 'x'), outputs }]), 1);
  });

  it('are not found in text about them, nor twice inside a cell', () => {
    assert.equal(count(markers.map((marker) => markdownCell(undefined, `Git writes \`${marker}\` here.`))), 0);
    assert.equal(count([codeCell('a', markers.join('\n'))]), 1);
  });
});

describe('the versions in a text with markers', () => {
  const versions = { base: 'a\r\n1\r\nz\r\n', ours: 'a\r\n2\r\nz\r\n', theirs: 'a\r\n3\r\nz\r\n' };
  const marked = (style: 'merge' | 'diff3') => merge(versions.base, versions.ours, versions.theirs, { style }).text;

  it('have a base only if the markers do', () => {
    assert.deepEqual(versionsFromMarkers(marked('diff3')), versions);
    assert.deepEqual(versionsFromMarkers(marked('merge')), { ...versions, base: '' });
    assert.equal(versionsFromMarkers(versions.ours), undefined);
  });

  it('show whether someone has worked on it', () => {
    const texts = [
      marked('merge'),
      marked('merge').replace('z', 'y'),
      marked('merge').replace('3', '4'),
      versions.ours,
    ];
    assert.deepEqual(
      texts.map((text) => isPlainMerge(text, versions)),
      [true, false, false, false],
    );
  });
});
