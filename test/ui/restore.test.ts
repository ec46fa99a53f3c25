import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { DiscardStore } from '../../src/jobs/discarded/store';
import { needs } from '../support/needs';
import { makeRepository } from '../support/repositories';
import { notification, quickPickRow, status, useWorkbench } from './suite';
import { until, untilEqual } from './workbench';

const SLOW_MS = 60_000;

describe('discarded work', () => {
  const { reuse, storage } = useWorkbench();

  it('outlives a crash while a tool runs, and never replaces newer work unasked', async () => {
    needs('sh');
    const command = 'touch started; while test -e started; do sleep 0.2; done';
    const settings = {
      'conflictSlides.generatedFiles': { '**/made.txt': command },
      'conflictSlides.slidesView': 'manual',
    };
    const window = await reuse({ settings });
    const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((text) => ({ 'made.txt': `${text}\n` }));
    const repository = makeRepository({ folder: window.folder, base, ours, theirs });
    const edited = `by hand\n${repository.read('made.txt')}`;
    writeFileSync(repository.path('made.txt'), edited);
    await window.openFile('made.txt');
    await status(window, /^1 conflict/);
    await window.runCommand('Conflict Slides: Regenerate Lock File…');
    await window.pick('Regenerate from theirs');
    await until(() => existsSync(repository.path('started')), SLOW_MS);
    assert.equal(repository.read('made.txt'), 'theirs\n');

    const [{ record }] = await new DiscardStore(storage('discarded')).list();
    process.kill(record.runningIn, 'SIGKILL');
    repository.run('clean', '--force', 'started');
    await window.page.reload();
    await window.ready();
    await until(() => repository.read('made.txt') === edited, SLOW_MS);

    const answer = async (title: string) => {
      await window.runCommand('Conflict Slides: Restore Discarded Work…');
      await quickPickRow(window, /^Regenerate .*made\.txt/);
      await window.press('Enter');
      const dialog = window.page.locator('.monaco-dialog-box');
      assert.match(await dialog.innerText(), /Replace newer work in .*made\.txt/);
      await dialog.getByRole('button', { name: title, exact: true }).click();
    };
    writeFileSync(repository.path('made.txt'), 'newer\n');
    await answer('Keep Both');
    await notification(window, /Written beside the originals: .*made \(saved\)\.txt/);
    assert.deepEqual([repository.read('made.txt'), repository.read('made (saved).txt')], ['newer\n', edited]);
    await answer('Replace');
    await untilEqual(() => repository.read('made.txt'), edited);
    await window.clickNotificationButton('Undo');
    await untilEqual(() => repository.read('made.txt'), 'newer\n');
  });
});
