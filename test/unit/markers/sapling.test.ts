import assert from 'node:assert/strict';
import { ConflictIndex } from '../../../src/markers/conflictIndex';
import { lineSource } from '../../../src/markers/lines';
import { scan } from '../../../src/markers/parse';
import { reversed } from '../../../src/markers/rewrite';
import { only, textOf, twoWay } from './support';

const proposal = (lines) => `<<<<<<< 'x' automerge algorithm yields:\n${lines}>>>>>>>\n`;
const parts = ({ sides, proposal }) => [...sides, proposal].map((lines) => lines.join(' '));

describe("Sapling's proposal", () => {
  const text = `top\nstart\n${twoWay('o\n', 't\n')}end\n${proposal('start\no\nt\nend\n')}rest\n`;

  it('belongs to its conflict across the lines that both sides start and end with', () => {
    const conflict = only(text);
    assert.deepEqual(scan(text).problems, []);
    assert.deepEqual(parts(conflict), ['o end', 't end', 'o t end']);
    assert.equal(text.replace(textOf(conflict.found), textOf(conflict.proposal)), 'top\nstart\no\nt\nend\nrest\n');
    assert.deepEqual(parts(only(textOf(reversed(conflict)))), ['t end', 'o end', 'o t end']);
  });

  it("keeps a side's first line that is like the line above", () => {
    assert.deepEqual(only(`}\n${twoWay('}\no\n', 't\n')}${proposal('}\no\nt\n')}`).proposal, ['}', 'o', 't']);
  });

  it('is not joined to an earlier conflict once its own is gone', () => {
    const { conflicts, problems } = scan(`${twoWay('o\n', 't\n')}other\n${proposal('p\n')}`);
    assert.deepEqual([conflicts[0].proposal, problems.map(({ kind }) => kind)], [undefined, ['missing-separator']]);
  });

  it('is read anew after an edit near it', () => {
    const replacing = (line: number) => ({ start: line, oldEnd: line + 1, newEnd: line + 1 });
    assert.equal(new ConflictIndex(text).update(replacing(1), lineSource(text.replace('start', 'other'))), false);
    const apart = text.replace('end\n<', 'other\n<');
    assert.equal(new ConflictIndex(apart).update(replacing(7), lineSource(text)), false);
  });
});
