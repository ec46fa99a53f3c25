import assert from 'node:assert/strict';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { nth, settingsFile } from '../support/conflicts';
import { makeRepository, type Scenario, type TestRepository } from '../support/repositories';
import { notification, quickPickRow, status, useWorkbench } from './suite';
import { clearWindow } from './support/clear';
import { until, untilEqual, type Window } from './workbench';

const files = (value: number) => ({
  'a.txt': settingsFile(value, value),
  'b/c d.txt': settingsFile(value),
  'e.txt': settingsFile(value),
});

const merge = (scenario: Partial<Scenario> = {}) =>
  makeRepository({ base: files(1), ours: files(2), theirs: files(3), ...scenario });

const conflictsView = (window: Window) =>
  window.page.locator('.pane', { has: window.page.locator('h3[aria-label="Conflicts"], h3:text-is("Conflicts")') });

describe('a whole merge', () => {
  const { open, reuse, log } = useWorkbench();

  /** A merge in the shared window, which has come across its repository and has no file open. */
  async function sharedMerge(scenario: Partial<Scenario> = {}) {
    const window = await reuse();
    const repository = merge({ folder: window.folder, ...scenario });
    await window.openFile('a.txt');
    await status(window, /^\d conflicts?$/);
    await clearWindow(window.page);
    return { window, repository };
  }

  async function resolveByKeys(window: Window, repository: TestRepository, next: RegExp) {
    await status(window, /^4 conflicts in other files$/);
    await window.press('Alt+m', 't', 'Enter', 'b', 'Enter', 'a', 'Enter', 'b', 'Enter');
    await status(window, /Press Enter to save and mark 3 files resolved/);
    await window.press('Enter');
    await notification(window, next);
    const both = settingsFile('2\nvalue = 3');
    assert.deepEqual(
      Object.keys(files(0)).map((name) => repository.read(name)),
      [settingsFile(3, 1), both, settingsFile(1)],
    );
  }

  it('goes from conflicted to ready to commit by keys alone, in git', async () => {
    const { window, repository } = await sharedMerge();
    await resolveByKeys(window, repository, /git commit/);
    assert.equal(repository.run('status', '--short'), 'M  a.txt\nM  "b/c d.txt"\nM  e.txt\n');
  });

  it('lists files, conflicts and progress in Source Control, and settles conflicts without markers', async () => {
    const { window, repository } = await sharedMerge({
      base: { 'a.txt': settingsFile(1, 1), 'gone.txt': 'a\n' },
      ours: { 'a.txt': settingsFile(2, 2), 'gone.txt': 'b\n' },
      theirs: { 'a.txt': settingsFile(3, 3), 'gone.txt': null },
    });
    await window.runCommand('Source Control: Focus on Conflicts View');
    const view = conflictsView(window);
    const shows = (pattern: RegExp) => until(async () => (assert.match(await view.innerText(), pattern), true));
    await shows(
      /0 of 3 resolved.*a\.txt\s*2 conflicts.*value = 2\s*line 2.*line 11.*gone\.txt\s*changed in ours, deleted in theirs/s,
    );
    await view.getByText('line 11').click();
    await status(window, /^conflict 2\/2/);
    await window.press('o', 'Enter');
    await shows(/1 of 3 resolved/);
    await window.runCommand('Conflict Slides: Save and Mark Resolved');
    await notification(window, /a\.txt still has a conflict at line 2/);
    await window.press('t', 'Enter');
    await status(window, /Press Enter/);
    await window.press('Enter');
    await quickPickRow(window, /^Keep theirs: delete the file/);
    await window.press('ArrowDown', 'Enter');
    await window.page.locator('.monaco-dialog-box', { hasText: 'Delete gone.txt?' }).waitFor();
    assert.ok(existsSync(repository.path('gone.txt')));
    await window.press('Enter');
    await notification(window, /All conflicts are resolved/);
    assert.equal(repository.run('status', '--short'), 'M  a.txt\nD  gone.txt\n');
    await view.waitFor({ state: 'hidden' });
  });

  it('takes the offer of Enter off the screen, and says what it does, while it marks the files', async () => {
    const { window, repository } = await sharedMerge();
    await status(window, /^4 conflicts in other files$/);
    await window.press('Alt+m', 't', 'Enter', 't', 'Enter', 't', 'Enter', 't', 'Enter');
    await status(window, /Press Enter/);
    // This filter holds up `git add` for as long as the file is there.
    const hold = repository.path('.git/hold');
    writeFileSync(hold, '');
    repository.run('config', 'filter.slow.clean', 'while [ -e .git/hold ]; do sleep 0.1; done; cat');
    writeFileSync(repository.path('.git/info/attributes'), '*.txt filter=slow\n');
    await window.press('Enter');
    await notification(window, /Saving and marking 3 files/);
    await until(async () => !(await window.statusBar()).join().includes('Press Enter'));
    rmSync(hold);
    await notification(window, /All conflicts are resolved/);
  });

  it('merges three files picked in the Explorer', async () => {
    const window = await reuse({
      files: { 'old.txt': settingsFile(1, 1), 'mine.txt': settingsFile(2, 1), 'yours.txt': settingsFile(3, 4) },
    });
    await window.openFile('mine.txt');
    await window.runCommand('File: Reveal Active File in Explorer View');
    const row = (name: string) => window.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name });
    await row('mine.txt').click();
    await row('yours.txt').click({ modifiers: ['Shift'] });
    await row('old.txt').click({ button: 'right' });
    await window.page.locator('.monaco-menu').getByText('Merge Three Files…').click({ delay: 300 });
    await window.pick(/old\.txt$/);
    await until(async () => (await window.quickPickRows()).length === 2);
    await window.pick(/mine\.txt$/);
    await notification(window, /Merged, with 1 conflict left/);
    await status(window, /^conflict 1\/1/);
    await window.press('o');
    await untilEqual(() => window.text(), settingsFile(2, 4));
  });

  it('opens the practice conflicts from the walkthrough', async () => {
    const window = await reuse();
    await window.runCommand('Welcome: Open Walkthrough...');
    await window.type('Conflict Slides');
    await window.pick('Get Started with Conflict Slides');
    await window.page.locator('.gettingStartedContainer .monaco-button', { hasText: 'Try It' }).click();
    await status(window, /^conflict 1\/3/);
    await window.press('Tab');
    await until(async () => (await window.lines()).includes("  return 'Welcome, ' + check(name);"));
  });

  it('scans a workspace with no repository, respecting the excludes', async () => {
    const marked = {
      'a.txt': nth(1),
      'deep/b.txt': Buffer.from(`\uFEFF${nth(1)}${nth(2)}`, 'utf16le'),
      'node_modules/c.txt': nth(1),
      'd.gen': nth(1),
    };
    const window = await reuse({ files: marked, settings: { 'files.exclude': { '**/*.{gen,tmp}': true } } });
    await window.runCommand('Conflict Slides: Scan Workspace for Conflicts');
    await notification(window, /Found conflicts in 2 files/);
    await status(window, /^3 conflicts in other files$/);
  });

  // Each of the rest needs a window of its own.
  it('goes from conflicted to ready to commit by keys alone, in hg', async () => {
    const repository = merge({ system: 'hg' });
    await resolveByKeys(await open({ folder: repository.root }), repository, /hg commit/);
    assert.equal(repository.run('resolve', '--list'), 'R a.txt\nR b/c d.txt\nR e.txt\n');
  });

  it('gives Enter back once the user moves, and follows a merge that starts and is aborted later', async () => {
    const repository = merge({
      base: { 'a.txt': 'x\n1\ny\n' },
      ours: { 'a.txt': 'x\n2\ny\n' },
      theirs: { 'a.txt': 'x\n3\ny\n' },
    });
    repository.run('merge', '--abort');
    const loads = log().split('Loaded for').length;
    const window = await open({ folder: repository.root });
    // By the time that the Git extension shows the branch, ours has started too, and has found no reason to load.
    await status(window, /^main$/);
    assert.equal(log().split('Loaded for').length, loads);
    repository.attempt('merge', 'topic');
    await status(window, /^1 conflict in other files$/);
    await untilEqual(() => log().split('Loaded for').length, loads + 1);
    repository.run('merge', '--abort');
    await until(async () => !(await window.statusBar()).join().includes('conflict'));
    await window.runCommand('Conflict Slides: Scan Workspace for Conflicts');
    await notification(window, /in 0 files/);
    repository.attempt('merge', 'topic');
    await status(window, /^1 conflict in other files$/);
    await window.press('Alt+m', 't', 'Enter');
    await status(window, /Press Enter/);
    await window.press('End');
    await until(async () => !(await window.statusBar()).join().includes('Press Enter'));
    await window.press('Enter');
    await untilEqual(() => window.text(), 'x\n3\n\ny\n');
  });

  it('takes keys in order from the first moment of a window, and finishes by Space alone', async () => {
    const repository = merge();
    const window = await open({ folder: repository.root, settings: { 'conflictSlides.slideOrder': 'fixed' } });
    // The window has read the manifest, and no more.
    await window.press('Alt+m', 'o', 'Shift+T', 'z', 'Enter', 't', 'Enter');
    await status(window, /^conflict 1\/1/);
    await until(async () => {
      await window.press('Space');
      return (await window.statusBar()).join().includes('Press Enter');
    });
    await until(async () => {
      if ((await window.statusBar()).join().includes('Press Enter')) await window.press('Space');
      return repository.run('ls-files', '--unmerged') === '';
    });
    const staged = Object.keys(files(0)).map((name) => repository.run('show', `:0:${name}`));
    assert.deepEqual(staged, [settingsFile('2\nvalue = 3', 3), settingsFile(2), settingsFile(2)]);
  });

  it('forgets a folder that is removed from the workspace, and marks a file anyway when told to', async () => {
    const [kept, removed] = [merge(), merge()];
    for (const repository of [kept, removed])
      writeFileSync(repository.path('e.txt'), `${settingsFile(3)}>>>>>>> topic\n`);
    const folders = [kept, removed].map(({ root }, index) => ({ path: root, name: ['kept', 'removed'][index] }));
    const workspaceFile = 'two.code-workspace';
    const window = await open({ files: { [workspaceFile]: JSON.stringify({ folders }) }, workspaceFile });
    await status(window, /^6 conflicts in other files$/);
    await window.runCommand('Workspaces: Remove Folder from Workspace...');
    await window.pick('removed');
    await status(window, /^3 conflicts in other files$/);
    await window.runCommand('Conflict Slides: Mark All Finished Files Resolved');
    await window.pick('Mark resolved as it is');
    await notification(window, /e\.txt still has a marker at line 6/);
    await window.clickNotificationButton('Mark Resolved Anyway');
    await untilEqual(
      () => [kept, removed].map((it) => it.run('ls-files', '--unmerged', 'e.txt') === ''),
      [true, false],
    );
  });
});

describe('an untrusted workspace', () => {
  const { open } = useWorkbench({ workspaceTrust: true });

  it('has slides from the markers, and starts no tool until it is trusted', async () => {
    // The repository's own hook shows whether Mercurial has been run in it.
    const repository = merge({ system: 'hg', config: { 'hooks.pre-cat': 'touch started' } });
    const log = repository.path('started');
    const settings = { 'conflictSlides.generatedFiles': { '**/e.txt': 'true' } };
    const window = await open({ folder: repository.root, settings });
    const lenses = async () => (await window.lenses()).flat().join();
    await window.openFile('e.txt');
    await status(window, /^1 conflict$/);
    assert.doesNotMatch(await until(lenses), /regenerate/);
    await window.press('Alt+m', 't', 'b');
    await notification(window, /There is no base/);
    await untilEqual(() => window.text(), settingsFile(3));
    assert.equal(existsSync(log), false);

    await window.press('q');
    await status(window, /^1 conflict$/);
    await window.runCommand('Workspaces: Manage Workspace Trust');
    await window.page
      .locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust/ })
      .first()
      .click();
    await until(() => existsSync(log));
    await window.openFile('e.txt');
    await until(async () => /regenerate/.test(await lenses()));
  });
});
