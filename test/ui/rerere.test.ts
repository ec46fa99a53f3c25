import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { settingsFile } from '../support/conflicts';
import { makeRepository } from '../support/repositories';
import { quickPickRow, status, useWorkbench } from './suite';
import { until } from './workbench';

describe('a resolution that git rerere repeated', () => {
  const { open } = useWorkbench();

  it('is explained, and can be forgotten', async () => {
    const [base, ours, theirs] = [1, 2, 3].map((value) => ({ 'a.txt': settingsFile(value) }));
    const config = { 'rerere.enabled': 'true' };
    const repository = makeRepository({ base, ours, theirs, config });
    writeFileSync(repository.path('a.txt'), settingsFile(5));
    repository.run('rerere');
    repository.run('merge', '--abort');
    repository.attempt('merge', 'topic');
    const window = await open({ folder: repository.root });
    await window.openFile('a.txt');
    await window.runCommand('Conflict Slides: Keep One Version of the File…');
    await quickPickRow(window, /^Forget the resolution/);
    assert.match(await window.page.locator('.quick-input-title').innerText(), /rerere repeated an earlier resolution/);
    await window.page.locator('.monaco-diff-editor').waitFor();
    await window.pick(/^Forget the resolution/);
    await window.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Forget' }).click();
    await status(window, /^1 conflict$/);
    await until(() => repository.run('rerere', 'remaining') === 'a.txt\n');
    repository.remove();
  });
});
