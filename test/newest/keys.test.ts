import assert from 'node:assert/strict';
import { settingsFile } from '../support/conflicts';
import { notification, quickPickRow, status, useWorkbench } from '../ui/suite';
import { until, untilEqual } from '../ui/workbench';
import { Workspace } from './workspace';

describe('in the editor', () => {
  const { open } = useWorkbench();

  it('a jj rebase goes from conflicted to resolved by keys', async () => {
    const files = (value: number) => ({ 'a.txt': settingsFile(value), 'b.txt': settingsFile(value, value) });
    const work = new Workspace()
      .fork(files(1), { main: files(2), topic: { 'a.txt': settingsFile(3) } })
      .commit('second', 'topic', { 'b.txt': settingsFile(3, 3) });
    work.rebase();
    const marked = work.jj('file', 'show', '-r=topic', 'a.txt');
    const isConflicted = () => work.jj('log', '--ignore-working-copy', '--no-graph', '-r=@', '-T=conflict') === 'true';
    const window = await open({ folder: work.root });

    await status(window, /^1 conflict in other files$/);
    await window.press('Alt+m');
    await status(window, /^conflict 1\/1/);
    await window.press('t');
    await status(window, /theirs \([k-z]{8} "topic", your work\)/);

    // A snapshot takes the saved preview for a resolution, and quitting gives jj its conflict back.
    await window.press('ControlOrMeta+s');
    await untilEqual(() => work.read('a.txt'), settingsFile(3));
    assert.equal(work.conflictedFiles(), '');
    await window.press('q');
    await status(window, /^1 conflict$/);
    await window.press('ControlOrMeta+s');
    await until(isConflicted);
    assert.deepEqual([work.conflictedFiles(), work.read('a.txt')], ['a.txt', marked]);

    const finish = async (...keys: string[]) => {
      await window.press(...keys);
      await status(window, /Press Enter to save and mark 1 file resolved/);
      await window.press('Enter');
      await until(() => !isConflicted());
      await notification(window, /jj squash/);
    };
    await finish('Alt+m', 't', 'Enter');
    work.jj('squash');
    await notification(window, /The earliest revision with conflicts is [k-z]{8} "second"/);
    await window.press('Alt+m');
    await quickPickRow(window, /^Resolve [k-z]{8} "second"/);
    await window.press('Enter');
    await status(window, /^conflict 1\/2/);
    await finish('o', 'Enter', 't', 'Enter');
    await window.runCommand('Conflict Slides: Continue the Merge or Rebase');

    await untilEqual(() => work.jj('log', '--ignore-working-copy', '--no-graph', '-r=conflicts()'), '');
    assert.deepEqual(
      ['a.txt', 'b.txt'].map((name) => work.jj('file', 'show', '-r=second', name)),
      [settingsFile(3), settingsFile(2, 3)],
    );
  });

  it('the earliest conflicted revision is offered, and any of its three sides can be kept', async () => {
    const image = (name: string) => ({ 'logo.bin': `${name}\0` });
    const sides = { one: image('1'), two: image('2'), three: image('3') };
    const work = new Workspace({ colocated: false }).fork(image('0'), sides);
    work.jj('new', '-m=merge', ...Object.keys(sides));
    work.jj('new', '-m=later');
    const window = await open({ folder: work.root });
    await notification(window, /The earliest revision with conflicts is [k-z]{8} "merge"/);
    await window.clickNotificationButton(/^Resolve It/);
    await quickPickRow(window, /^Keep side3 [k-z]{8} "three"/);
    await window.press('ArrowDown', 'ArrowDown', 'Enter');
    await notification(window, /^Kept side3 of logo\.bin/);
    await notification(window, /All conflicts are resolved.*jj squash/);
    assert.deepEqual([work.read('logo.bin'), work.conflictedFiles()], ['3\0', '']);
  });
});
