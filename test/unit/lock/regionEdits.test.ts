import assert from 'node:assert/strict';
import { followChange, hasSameWords } from '../../../src/lock/regionEdits';

describe("a lock's place after a change", () => {
  // The file is `above`, `one `, `two`, `below`, and the lock holds the middle two lines.
  const place = { startLine: 1, text: 'one \ntwo\n' };
  const TABLE = [
    ['a line added just above', [1, 0, 1, 0], 'new\n', [2, place.text]],
    ['the line above deleted', [0, 0, 1, 0], '', [0, place.text]],
    ['typing just below', [3, 0, 3, 0], 'x', [1, place.text]],
    ['trimming', [1, 3, 1, 4], '', [1, 'one\ntwo\n']],
    ['indenting the first line', [1, 0, 1, 0], '  ', [1, '  one \ntwo\n']],
    ['white space replaced across the start', [0, 5, 1, 0], '\r\n\r\n\t', [2, '\tone \ntwo\n']],
    ['white space replaced across the end', [2, 3, 3, 1], '\n\n  ', [1, place.text]],
    ['joined with the line above', [0, 5, 1, 0], ' ', undefined],
    ['joined with the line below', [2, 3, 3, 0], ' ', undefined],
    ['words replaced across the start', [0, 2, 1, 2], 'x\ny', undefined],
  ] as const;

  for (const [title, [a, b, c, d], text, expected] of TABLE) {
    it(title, () => {
      const range = { start: { line: a, character: b }, end: { line: c, character: d } };
      const after = followChange(place, { range, text });
      assert.deepEqual(after && [after.startLine, after.text], expected);
    });
  }

  it("tells a formatter's work from a change of words", () => {
    assert.ok(hasSameWords("import {b,a} from 'x'\n", 'import { a, b } from "x";\n'));
    assert.ok(!hasSameWords('f(a, b)\n', 'f(a)\n'));
  });
});
