import assert from 'node:assert/strict';
import { makeRepository } from '../support/repositories';
import { numberedFile, THREE_STOPS } from '../support/review';
import { told } from './slidesView';
import { status, useWorkbench } from './suite';
import { until, untilEqual, type Window } from './workbench';

const rows = (window: Window) => window.page.locator('.sidebar .customview-tree .monaco-list-row:visible');
const answer = (window: Window, title: string) =>
  window.page.locator('.monaco-dialog-box').getByRole('button', { name: title, exact: true }).click();

describe('a rebase', () => {
  const { open } = useWorkbench();

  it('is reviewed, continued, skipped and aborted by clicks, and never continued by Enter or Space', async () => {
    const repository = makeRepository(THREE_STOPS);
    try {
      const window = await open({ folder: repository.root });
      await status(window, /^commit 1 of 4 · "theirs 1"$/);
      await status(window, /^1 conflict in other files$/);
      await window.press('Alt+m', 't', 'Enter');
      await status(window, /Press Enter/);
      await window.press('Enter');
      await status(window, /^Continue rebase · commit 1 of 4/);
      await window.press('Enter', 'Space');
      await window.runCommand('File: Revert File');
      assert.equal(repository.run('log', '-1', '--format=%s'), 'ours 1\n');

      repository.change({ 'a.txt': numberedFile({ 0: 'topic 0', 3: 'stray', 5: 'main 5' }) });
      await window.clickStatusItem(/1 lost, 1 outside/);
      const labels = () => rows(window).locator('.label-name').allTextContents();
      await untilEqual(labels, ['a.txt', 'Our change lost', 'Edit outside conflicts', 'Our change dropped']);
      await rows(window).nth(1).click();
      await until(async () => /automatic merge ↔ result/.test((await window.activeTab()).name));
      await rows(window).nth(1).getByRole('button', { name: 'Put Back' }).click();
      await untilEqual(labels, ['a.txt', 'Edit outside conflicts', 'Our change dropped']);
      await window.clickNotificationButton('Save and Mark Resolved');
      await untilEqual(() => repository.run('show', ':a.txt').includes('main 10'), true);

      await window.clickStatusItem(/^Continue rebase/);
      await status(window, /^commit 2 of 4 · "theirs 2"$/);
      await status(window, /^conflict 1\/1/);
      await window.press('t');
      await until(async () => (await window.activeTab()).dirty);
      await window.clickStatusItem(/^commit 2 of 4/);
      await window.pick('Skip This Commit…');
      await answer(window, 'Skip');
      await status(window, /^commit 4 of 4/);
      await status(window, /^conflict 1\/1/);
      await window.runCommand('Conflict Slides: Abort the Merge or Rebase…');
      await answer(window, 'Abort');
      await told(window, /The rebase was aborted/);
      assert.equal(repository.run('status', '--short', '--branch'), '## topic\n');

      repository.attempt('rebase', 'main');
      await window.reload();
      await status(window, /^1 conflict/);
      await window.press('Alt+m', 'Tab');
      await status(window, /slide 1\/\d+ · as you resolved it before/);
    } finally {
      repository.remove();
    }
  });
});
