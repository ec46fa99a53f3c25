import assert from 'node:assert/strict';
import { findObstacle } from '../../../src/lock/readiness';

describe('whether a file is ready', () => {
  const ALL = { unchosenBase: 6, strayMarker: 5, conflict: 4, storedSlide: 3, mergeEditor: 0, preview: 1 };
  const TABLE = [
    ['nothing is in the way', {}, [], undefined],
    ['facts that do not hold', { conflict: undefined, preview: undefined }, [], undefined],
    ['a conflict on the first line', { conflict: 0 }, [], ['conflict', 0, true]],
    ['a stray marker', { strayMarker: 2 }, [], ['strayMarker', 2, true]],
    ['no markers, but a slide on show', { preview: 7 }, [], ['preview', 7, false]],
    ['no markers, but a stored slide', { storedSlide: 7 }, [], ['storedSlide', 7, true]],
    ['no markers, but the merge editor has it', { mergeEditor: 0 }, [], ['mergeEditor', 0, true]],
    ['no markers, but a base that nobody chose', { unchosenBase: 7 }, [], ['unchosenBase', 7, true]],
    ['no markers, but a clean change is lost', { lostChange: 7 }, [], ['lostChange', 7, true]],
    ['no markers, but a tool is writing it', { regenerating: 0 }, ['regenerating'], ['regenerating', 0, false]],
    ['the cause comes before its effect', { unchosenBase: 7, mergeEditor: 0 }, [], ['mergeEditor', 0, true]],
    ['an answer covers its own question', { conflict: 4 }, ['conflict'], undefined],
    ['and no other', { mergeEditor: 0, unchosenBase: 7 }, ['mergeEditor'], ['unchosenBase', 7, true]],
    ['no answer covers a slide on show', ALL, Object.keys(ALL), ['preview', 1, false]],
  ] as const;

  for (const [title, state, overruled, expected] of TABLE) {
    it(title, () => {
      const obstacle = findObstacle(state, overruled as never);
      assert.deepEqual(obstacle && [obstacle.kind, obstacle.line, obstacle.canOverrule], expected);
    });
  }
});
