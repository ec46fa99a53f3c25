import assert from 'node:assert/strict';
import { nth, three, twoWay } from '../support/conflicts';
import { api, configure, editor, openText, run, show, text, useEditor } from './support';

const locked = () => api().state()?.conflict.ours[0];

describe('navigation', () => {
  useEditor();

  it('moves the cursor without locking, and wraps unless told not to', async () => {
    await openText(three());
    const steps = [
      ['goToNext', {}, 1],
      ['goToPrevious', { wrap: false }, 1],
      ['goToPrevious', {}, 17],
      ['goToNext', { wrap: false }, 17],
      ['goToPrevious', {}, 9],
    ] as const;
    for (const [command, args, line] of steps) {
      await run(command, args);
      assert.deepEqual([editor().selection.active.line, locked()], [line, undefined]);
    }
  });

  it('locks neighbours in both directions, by the wrap setting', async () => {
    await openText(three(), 10);
    await run('lockNext');
    assert.equal(locked(), 'o3');
    await run('lockNext');
    assert.equal(locked(), 'o1');
    await run('lockPrevious');
    assert.equal(locked(), 'o3');
    await configure('conflictSlides.wrap', false);
    await run('lockNext');
    assert.equal(locked(), undefined);
  });

  it('locks the conflict at the cursor with lockCurrent', async () => {
    await openText(three(), 10);
    await run('lockPrevious', { lockCurrent: true });
    assert.equal(locked(), 'o2');
  });

  it('keeps the slide when it moves on, unless told to restore first', async () => {
    await openText(three());
    await show('theirs');
    await run('lockNext', { restore: true });
    assert.deepEqual([text(), locked()], [three(), 'o2']);
    await show('none');
    await run('lockPrevious');
    assert.deepEqual([text(), locked()], [three(nth(1), ''), 'o1']);
  });

  it('goes on from an empty slide to a conflict that touches it, and unlocks after the last', async () => {
    await openText(nth(1) + nth(2));
    await show('none');
    await run('acceptAndNext');
    assert.equal(locked(), 'o2');
    await show('ours');
    await run('acceptAndNext');
    assert.deepEqual([text(), locked()], ['o2\n', undefined]);
  });

  it('comes back to a skipped conflict', async () => {
    await openText(nth(1) + nth(2));
    await show('ours');
    await run('skip');
    await show('theirs');
    await run('acceptAndNext');
    assert.deepEqual([text(), locked()], [`${nth(1)}t2\n`, 'o1']);
  });

  it('goes on to a conflict that the accepted side holds', async () => {
    await openText(twoWay(nth(1), 't\n') + nth(2));
    await show('ours');
    await run('acceptAndNext');
    assert.equal(locked(), 'o1');
  });
});
