import assert from 'node:assert/strict';
import { parse } from '../../../src/markers/parse';
import { flip, show } from '../../../src/lock/state';
import { parseRecord, placeForOriginal } from '../../../src/lock/record';
import { asFound, fromSections } from '../../../src/slides/shown';
import { nth } from '../../support/conflicts';

describe('the lock', () => {
  const [conflict] = parse(nth(1));
  const deck = ['first', 'o1', 'last'].map((line) => ({ names: [], label: line, lines: [line], drops: [] }));
  const start = { shown: asFound(conflict) };

  it('flips on from a slide that was shown by its key, even after an append', () => {
    const ours = show(start, fromSections(conflict, ['ours']));
    const assembled = show(ours, fromSections(conflict, ['base'], ours.shown));
    assert.deepEqual(assembled.shown.lines, ['o1', 'b1']);
    assert.deepEqual(flip(assembled, conflict, deck, 1).shown.lines, ['last']);
    assert.deepEqual(flip(assembled, conflict, deck, -1).shown.lines, ['first']);
  });

  it('takes no step for showing the same thing twice', () => {
    const once = show(start, fromSections(conflict, ['ours']));
    assert.equal(show(once, fromSections(conflict, ['ours'])).earlier, start);
  });
});

describe('a stored lock', () => {
  // As version 1 wrote it. Every later release must still read this text.
  const VERSION_1 = String.raw`{"version":1,"uri":"file:///notes.txt","time":1797600000000,"startLine":2,
    "surroundings":"3Jx0vYq1n8S0l9b2m5kQpA","lengthBelow":2,"above":["a","b"],"status":"locked",
    "original":"<<<<<<< HEAD\no\n=======\nf(x, y)\n\n>>>>>>> topic\n","shown":"f(x, y)\n\n","slides":["Zk3o9mQ1x7cV2bN5aS8dFg"]}`;
  const record = parseRecord(VERSION_1);

  it('opens whole from version 1', () => assert.deepEqual(record, JSON.parse(VERSION_1)));

  it('is not read from a later version, or from a damaged file', () => {
    for (const json of [VERSION_1.replace(':1,', ':2,'), VERSION_1.slice(0, 80), 'null', '{"version":1}']) {
      assert.equal(parseRecord(json), undefined);
    }
  });

  it('goes back over its slide, moved or reformatted', () => {
    assert.deepEqual(placeForOriginal(record, ['a', 'b', 'f(x, y)', '', '', 'z']), { start: 2, end: 4 });
    assert.deepEqual(placeForOriginal(record, ['new', 'a', ' b', 'f(', '  x, y', ')', 'z']), { start: 3, end: 6 });
  });

  it('overwrites nothing else', () => {
    assert.deepEqual(placeForOriginal(record, ['a', 'b', 'f(x, y); mine()', 'z']), { start: 2, end: 2 });
    assert.deepEqual(placeForOriginal(record, ['a', 'b', 'f(x,']), { start: 2, end: 2 });
    assert.deepEqual(placeForOriginal(record, ['other']), { start: 1, end: 1 });
  });
});
