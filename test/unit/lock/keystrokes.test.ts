import assert from 'node:assert/strict';
import { afterText, changeBetween, keystrokeOf, linesBefore, retype } from '../../../src/lock/keystrokes';
import { withChange } from '../../../src/lock/regionEdits';
import { randomNumbers } from '../../support/random';

const positionIn = (text: string, offset: number) => afterText({ line: 0, character: 0 }, text.slice(0, offset));

/** Presses keys in a text whose cursor is `|`, as an editor would. Gives the result and what was recorded. */
function press(marked: string, keys: string[]) {
  let cursor = marked.indexOf('|');
  let text = marked.replace('|', '');
  const keystrokes = keys.map((key) => {
    const lineEnd = `${text}\n`.indexOf('\n', cursor);
    const [start, end, typed] = {
      Backspace: [Math.max(cursor - 1, 0), cursor, ''],
      Delete: [cursor, Math.min(cursor + 1, text.length), ''],
      End: [lineEnd, lineEnd, ''],
    }[key] ?? [cursor, cursor, key];
    const range = { start: positionIn(text, start), end: positionIn(text, end) };
    const { length } = text.split('\n')[range.start.line];
    const keystroke = keystrokeOf(positionIn(text, cursor), { range, text: typed }, length);
    [text, cursor] = [text.slice(0, start) + typed + text.slice(end), start + typed.length];
    return keystroke;
  });
  return { result: `${text.slice(0, cursor)}|${text.slice(cursor)}`, keystrokes };
}

function again(marked: string, keystrokes: ReturnType<typeof press>['keystrokes']) {
  const from = positionIn(marked, marked.indexOf('|'));
  const { lines, cursor } = retype(marked.replace('|', '').split('\n'), from, keystrokes);
  return withChange({ startLine: 0, text: lines.join('\n') }, { range: { start: cursor, end: cursor }, text: '|' })
    .text;
}

describe('typing that is made again in another place', () => {
  for (const keys of [
    ['a', 'b', 'End', 'x', 'y'],
    ['a', '\n', 'Backspace', 'Backspace', '火'],
    ['Backspace', 'Backspace', 'x'],
    ['Delete', 'End', 'Delete', '\n', 'z'],
    ['End', 'Backspace', '(', ')'],
  ]) {
    it(`gives what ${JSON.stringify(keys)} would have given there`, () => {
      const { keystrokes } = press('above\n|t1\nbelow\n', keys);
      for (const place of ['one\ntwo\n|<<<<<<< HEAD\no1\n', 'abc|def\nghi']) {
        assert.equal(again(place, keystrokes), press(place, keys).result);
      }
    });
  }

  it('stays inside a file that is shorter', () => {
    const down = keystrokeOf(
      { line: 0, character: 0 },
      { range: { start: { line: 5, character: 7 }, end: { line: 6, character: 2 } }, text: 'x' },
    );
    assert.equal(again('|ab', [down]), 'abx|');
  });
});

describe('typing that is taken back', () => {
  it('restores any text by one change, from the lines that were near each key', () => {
    const random = randomNumbers(7);
    const upTo = (most: number) => Math.floor(random() * (most + 1));
    const someLines = () => Array.from({ length: 1 + upTo(3) }, () => ['', 'a', 'b'][upTo(2)]);
    for (let round = 0; round < 300; round++) {
      const original = [...someLines(), ...someLines()];
      let now = original;
      const changes = Array.from({ length: upTo(3) }, () => {
        const above = upTo(now.length - 1);
        const below = upTo(now.length - 1 - above);
        const lines = now.slice(above, now.length - below);
        now = now.toSpliced(above, lines.length, ...someLines());
        return { above, lines, below };
      });
      assert.deepEqual(linesBefore(now, changes), original);
      const [typed, change] = [{ startLine: 0, text: now.join('\n') }, changeBetween(now, original)];
      assert.equal((change ? withChange(typed, change) : typed).text, original.join('\n'));
      assert.equal(change === undefined, typed.text === original.join('\n'));
    }
  });
});
