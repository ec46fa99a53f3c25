import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { settingsFile } from '../support/conflicts';
import { makeRepository } from '../support/repositories';
import { notification, status, useWorkbench } from './suite';
import { until, untilEqual } from './workbench';

const NAMES = ['a.txt', 'b.txt', 'c.txt'];
const each = (text: string) => Object.fromEntries(NAMES.map((name) => [name, text]));

describe('keeping a side of several files', () => {
  const { reuse } = useWorkbench();

  it('has a menu, names the work at stake, opens no tab, and can be undone', async () => {
    const window = await reuse();
    const [base, ours, theirs] = [settingsFile(1, 1, 1), settingsFile(2, 1, 2), settingsFile(3, 1, 1)];
    const repository = makeRepository({
      folder: window.folder,
      base: each(base),
      ours: each(ours),
      theirs: each(theirs),
    });
    const marked = repository.read('a.txt');
    writeFileSync(repository.path('b.txt'), `saved\n${marked}`);
    await window.openFile('a.txt');
    await status(window, /^1 conflict/);
    await window.type('unsaved');

    const dialog = window.page.locator('.monaco-dialog-box');
    const keepTheirs = async (answer: string) => {
      await window.runCommand('Source Control: Focus on Conflicts View');
      const rows = window.page.locator('.pane').filter({ hasText: 'of 3 resolved' });
      await rows.getByText('c.txt').waitFor();
      await window.press('ControlOrMeta+a');
      await rows.getByText('c.txt').click({ button: 'right' });
      await window.page.getByRole('menuitem', { name: 'Save and Mark Resolved' }).waitFor();
      await window.page.getByRole('menuitem', { name: 'Keep One Version' }).click({ delay: 200 });
      await window.pick('Keep theirs');
      const question = await dialog.innerText();
      await dialog.getByRole('button', { name: answer, exact: true }).click();
      return question;
    };
    const tabs = window.page.locator('.editor-group-container .tab');
    const unmerged = () => repository.run('diff', '--name-only', '--diff-filter=U');

    assert.match(
      await keepTheirs('Replace'),
      /loses 3 changes of ours.*no commit holds, in .*b\.txt, .*a\.txt\. A copy/s,
    );
    await notification(window, /^Kept theirs of 3 files/);
    assert.deepEqual([NAMES.map((name) => repository.read(name)), unmerged()], [NAMES.map(() => theirs), '']);
    assert.deepEqual([await window.activeTab(), await tabs.count()], [{ name: 'a.txt', dirty: false }, 1]);

    await window.clickNotificationButton('Undo');
    await untilEqual(unmerged, 'a.txt\nb.txt\nc.txt\n');
    await until(async () => (await window.text()).startsWith('unsaved'));
    assert.deepEqual([repository.read('b.txt'), repository.read('c.txt')], [`saved\n${marked}`, marked]);

    await keepTheirs('Take theirs in the Conflicts Only');
    await notification(window, /^Took theirs in 3 conflicts, in 3 files/);
    assert.deepEqual([repository.read('c.txt'), await tabs.count()], [settingsFile(3, 1, 2), 1]);
  });
});
