import assert from 'node:assert/strict';
import { EditedLines } from '../../../src/editor/views/slides/editedLines';
import { lineSource, readLines } from '../../../src/markers/lines';

/** The followed lines, after the text in brackets is replaced. */
function after(marked: string, replacement: string, range = { start: 2, end: 3 }) {
  const [head, replaced, tail] = marked.split(/[[\]]/);
  const lineOf = (text: string) => text.split('\n').length - 1;
  const followed = new EditedLines(lineSource(head + replaced + tail), range);
  followed.follow(lineOf(head), lineOf(head + replaced), replacement);
  const text = lineSource(head + replacement + tail);
  const { start, end } = followed.rangeIn(text);
  return readLines(text, start, end).join(' ');
}

describe('EditedLines', () => {
  const CASES: [string, string, string, string, { start: number; end: number }?][] = [
    ['typing inside', 'a\nb\nx[]\nc\nd', 'y', 'xy'],
    ['a new last line', 'a\nb\nx[]\nc\nd', '\ny', 'x y'],
    ['a line pasted below', 'a\nb\nx\n[]c\nd', 'y\n', 'x y'],
    ['a new first line', 'a\nb[]\nx\nc\nd', '\ny', 'y x'],
    ['lines added above', 'a[]\nb\nx\nc\nd', '\n1\n2', 'x'],
    ['lines removed above', '[a\n]b\nx\nc\nd', '', 'x'],
    ['a line added after the next', 'a\nb\nx\nc[]\nd', '\ny', 'x'],
    ['its deletion', 'a\nb\n[x\n]c\nd', '', ''],
    ['a line where there was none', 'a\nb\n[]c\nd', 'y\n', 'y', { start: 2, end: 2 }],
    ['a file of nothing else', 'x[]', '\ny', 'x y', { start: 0, end: 1 }],
  ];
  for (const [name, marked, replacement, expected, range] of CASES) {
    it(`follows ${name}`, () => assert.equal(after(marked, replacement, range), expected));
  }
});
