import assert from 'node:assert/strict';
import { makeRepository } from '../support/repositories';
import { notification, status, useWorkbench } from './suite';
import { untilEqual, type Window } from './workbench';

const both = (text: string) => ({ 'a.txt': `${text}\n`, 'b.txt': `${text}\n` });
const ONE_CONFLICT_EACH = { base: both('base'), ours: both('ours'), theirs: both('theirs') };

/** Answers the question, which must match. */
async function answer({ page }: Window, question: RegExp, title: string) {
  const dialog = page.locator('.monaco-dialog-box');
  assert.match(await dialog.innerText(), question);
  await dialog.getByRole('button', { name: title, exact: true }).click();
}

describe('a step that discards', () => {
  const { open, reuse } = useWorkbench({ settings: { 'conflictSlides.slidesView': 'manual' } });

  it('gives the text back by Undo after Abort, and as the first slide of the next try', async () => {
    const window = await reuse();
    const repository = makeRepository({ ...ONE_CONFLICT_EACH, folder: window.folder });
    await window.openFile('a.txt');
    await status(window, /^1 conflict/);
    await window.press('Alt+m');
    await status(window, /^conflict 1\//);
    await window.press('t');
    await untilEqual(() => window.text(), 'theirs\n');
    await window.press('e');
    await status(window, /^1 conflict in other files/);
    await window.press('End');
    await window.type(' and more');
    await untilEqual(() => window.text(), 'theirs and more\n');
    await window.runCommand('File: Save');
    await untilEqual(() => repository.read('a.txt'), 'theirs and more\n');

    await window.runCommand('Conflict Slides: Abort the Merge or Rebase…');
    await answer(window, /no commit holds, in \S*a\.txt\. A copy is kept/, 'Abort');
    await notification(window, /The merge was aborted/);
    assert.equal(repository.run('status', '--short'), '');
    await window.clickNotificationButton('Undo');
    await untilEqual(() => repository.read('a.txt'), 'theirs and more\n');

    repository.run('reset', '--hard');
    repository.attempt('merge', 'topic');
    await window.openFile('a.txt');
    await status(window, /^1 conflict/);
    await window.press('Alt+m', 'Space');
    await status(window, /as you resolved it before/);
    await untilEqual(() => window.text(), 'theirs and more\n');
  });

  it('drops a stash at the first click on the status bar, after a question, and puts it back by Undo', async () => {
    // The status bar shows one operation, and the shared window may still know an earlier test's.
    const repository = makeRepository({ ...ONE_CONFLICT_EACH, operation: 'stash' });
    const window = await open({ folder: repository.root });
    const stashes = () => repository.run('stash', 'list', '--format=%H');
    const before = stashes();
    await window.openFile('a.txt');
    await status(window, /^1 conflict/);
    // A stash pop is followed only if it was seen with its conflicts, and only then is Abort offered.
    await window.runCommand('Conflict Slides: Abort the Merge or Rebase…');
    await answer(window, /The stash is kept, and taken back out of \S*a\.txt, \S*b\.txt/, 'Cancel');
    repository.change({ 'a.txt': 'ours\n', 'b.txt': 'theirs\n' });
    await window.clickStatusItem(/^Drop the stash/);
    await answer(window, /Drop stash@\{0\}, "WIP on main[^]*Only the stash holds .* to \S*a\.txt\. Undo/, 'Drop');
    await untilEqual(stashes, '');
    await window.clickNotificationButton('Undo');
    await untilEqual(stashes, before);
  });
});
