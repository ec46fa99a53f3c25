import assert from 'node:assert/strict';
import type { LockRecord } from '../../../src/lock/record';
import { mayHideSlide, meaningOf } from '../../../src/lock/storedLock';
import { nth } from '../../support/conflicts';

const fingerprint = (...texts: string[]) => texts.join('\0');
const file = (middle: string, above = 'a\n') => `${above}${middle}z\n`;
const record = (changes: Partial<LockRecord>): LockRecord => ({
  ...{ version: 1, uri: 'file:///a.txt', time: 0, status: 'locked', startLine: 1, above: ['a'], lengthBelow: 2 },
  ...{ original: nth(1), shown: 't1\n', slides: ['t1\n', ''], surroundings: fingerprint('a\n', 'z\n') },
  ...changes,
});

describe('what a stored record means', () => {
  const quit = { status: 'released', shown: nth(1) } as const;
  const accepted = { status: 'released', shown: 'o1\n' } as const;
  const TABLE = [
    ['the slide is untouched', {}, file('t1\n'), 'unaccepted slide', true],
    ['an earlier, empty slide was saved', {}, file(''), 'unaccepted slide', true],
    ['the conflict is back', {}, file(nth(1)), 'obsolete', false],
    ['the slide was edited', {}, file('t1!\n'), 'file changed', true],
    ['the rest was edited', {}, file('t1\n', 'new\na\n'), 'file changed', true],
    ['no slide was ever shown', { slides: [] }, file('by hand\n'), 'obsolete', false],
    ['a preview was saved, and the quit was not', quit, file('t1\n'), 'unaccepted slide', true],
    ['a preview was saved, and the accept was not', accepted, file('t1\n'), 'unaccepted slide', true],
    ['the same, and the rest was edited', accepted, file('t1\n', 'new\na\n'), 'file changed', true],
    ['the accept was saved', accepted, file('o1\n', 'new\na\n'), 'obsolete', false],
    ['the original is on offer', { status: 'offered' }, file('t1!\n'), 'file changed', true],
    ['the original is on offer, and back', { status: 'offered' }, file(nth(1)), 'obsolete', false],
  ] as const;

  for (const [title, changes, text, kind, blocks] of TABLE) {
    it(title, () => {
      const stored = record(changes as Partial<LockRecord>);
      const meaning = meaningOf(stored, { text, hasUnsavedEdits: false, isUntitled: false }, fingerprint);
      assert.deepEqual([meaning.kind, mayHideSlide(stored, meaning)], [kind, blocks]);
    });
  }

  it("waits for the save while the editor has the user's own text", () => {
    const now = { text: file('t1\n'), hasUnsavedEdits: true, isUntitled: false };
    assert.equal(meaningOf(record(quit), now, fingerprint).kind, 'awaiting save');
  });

  it('holds nothing against a later merge of the file', () => {
    const blocks = (ours: string) =>
      mayHideSlide(record({}), { kind: 'file changed' }, { base: '', ours, theirs: 'x\n' });
    assert.deepEqual([blocks(file('o1\n')), blocks(file('other\n'))], [true, false]);
  });
});
