import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import type { TestRepository } from '../support/repositories';
import { numberedFile, THREE_STOPS, WITH_CLEAN_CHANGE } from '../support/review';
import {
  api,
  editFromElsewhere,
  execute,
  merge,
  messages,
  openIn,
  openText,
  repository,
  run,
  says,
  show,
  tabs,
  undo,
  until,
  useEditor,
} from './support';

const where = (repo: TestRepository) => ({ repository: repo.root });

async function finishWith(content: string) {
  await show(content);
  await run('acceptAndNext');
  await run('finishMerge');
}

describe('Continue', () => {
  useEditor();

  for (const system of ['git', 'hg'] as const) {
    it(`carries a rebase of three stops to its end, in ${system}`, async () => {
      const repo = repository({ ...THREE_STOPS, system });
      await openIn(repo, 'a.txt');
      await says(/Still unresolved: .*a.txt/, 'continueOperation', where(repo));
      await finishWith('theirs');
      await says(/commit 2 of 4 · "theirs 2"/, 'continueOperation', where(repo));
      assert.deepEqual(api().state().conflict.theirs, ['topic 5']);

      await finishWith('ours');
      await says(/commit 4 of 4 · "theirs 4"/, 'continueOperation', where(repo));
      // Mercurial says so itself, in the terminal.
      if (system === 'git') assert.match(messages().join(), /"theirs 2" had no changes left/);
      await finishWith('theirs');
      await says(/The rebase is finished/, 'continueOperation', where(repo));
      if (system === 'git') {
        await run('secondLook');
        await until(() => tabs().some(({ label }) => /a\.txt \(automatic merge/.test(label)));
        await run('closeReview');
      }
      assert.equal(repo.read('a.txt'), numberedFile({ 0: 'topic 0', 5: 'main 5', 10: 'topic 10' }));
      const log = system === 'git' ? ['--format=%s'] : ['--follow', '--template={desc}\n'];
      assert.equal(repo.run('log', ...log), 'theirs 4\ntheirs 3\ntheirs 1\nours 1\nbase\n');
      await says(/nothing to continue/, 'continueOperation', where(repo));
    });
  }

  it('commits nothing that is unsaved, unstaged or refused by a hook, and saves no other editor', async () => {
    const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE, 'clean.txt': ['old\n', 'old\n', 'new\n'] });
    const refuses = async (pattern: RegExp) => {
      await says(pattern, 'continueOperation', where(repo));
      assert.equal(repo.run('log', '-1', '--format=%s'), 'ours 1\n');
    };
    const unresolved = repo.read('a.txt');
    repo.run('add', 'a.txt');
    await refuses(/Commit conflict markers\? .*a.txt/);
    repo.change({ 'a.txt': unresolved.replace(/^[<=>].*\n/gm, '') });
    const document = await openIn(repo, 'a.txt');
    await editFromElsewhere(document, [0, 0, 0, 0], 'typed\n');
    await refuses(/Save or revert first: .*a.txt/);
    await document.save();
    await refuses(/Stage the later edits to .*a.txt/);
    repo.run('add', 'a.txt');

    const other = await openText('elsewhere\n');
    await editFromElsewhere(other, [0, 0, 0, 0], 'typed ');
    await refuses(/notes.txt has unsaved changes, which VS Code would save/);
    assert.ok(other.isDirty);
    await execute('workbench.action.files.revert');

    const hook = repo.path('.git/hooks/pre-commit');
    writeFileSync(hook, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    await refuses(/Could not continue the merge. The terminal says why/);
    writeFileSync(hook, '#!/bin/sh\necho formatted >>clean.txt\nexit 1\n');
    await refuses(/Could not continue the merge. A hook or command changed .*clean.txt/);
    rmSync(hook);
    await refuses(/Stage the later edits to .*clean.txt/);
    repo.run('add', 'clean.txt');
    await says(/The merge is finished/, 'continueOperation', where(repo));
    assert.equal(repo.run('log', '-1', '--format=%B').trim(), "Merge branch 'topic'");
  });
});

describe('Abort', () => {
  useEditor();

  it('asks nothing and changes nothing until it can run, and then names what it discards', async () => {
    const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE });
    const document = await openIn(repo, 'a.txt');
    await says(/Abort the merge\? .*nothing of yours is lost/, 'abortOperation', where(repo));
    await editFromElsewhere(document, [0, 0, 0, 0], 'typed\n');
    await says(/Abort the merge\? .*no commit holds, in .*a.txt/, 'abortOperation', where(repo));
    await editFromElsewhere(await openText('elsewhere\n'), [0, 0, 0, 0], 'typed ');
    await says(/^[^?]*notes.txt has unsaved changes/, 'abortOperation', where(repo));
    assert.match(document.getText(), /^typed/);
  });
});

describe('a remembered resolution', () => {
  useEditor();

  async function firstSlide(document: vscode.TextDocument, ours: string) {
    await execute('workbench.action.files.revert');
    await until(() => api().parse(document.getText()).at(0)?.ours.join() === ours);
    await run('lock');
    await show('suggested');
    const { lines } = api().state();
    await run('quit');
    return lines;
  }

  it('comes first after an abort, with the sides exchanged, unless it was undone or forgotten', async () => {
    const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE });
    const document = await openIn(repo, 'a.txt');
    const usual = await firstSlide(document, 'ours');
    await show('none');
    await run('accept');
    await undo();
    assert.deepEqual(await firstSlide(document, 'ours'), usual);

    await show('theirs base ours');
    await run('accept');
    await document.save();
    repo.run('reset', '--hard');
    repo.run('checkout', 'topic');
    repo.attempt('merge', 'main');
    assert.deepEqual(await firstSlide(document, 'theirs'), ['theirs', 'line 1', 'ours']);

    // What is committed counts, whoever wrote it.
    repo.change({ 'a.txt': numberedFile({ 1: 'by hand', 9: 'clean change' }) });
    await run('continueOperation', where(repo));
    assert.match(messages().join(), /The merge is finished/);
    repo.run('reset', '--hard', 'HEAD^');
    repo.attempt('rebase', 'main');
    await vscode.window.showTextDocument(document);
    assert.deepEqual(await firstSlide(document, 'ours'), ['by hand']);

    await says(/Forgot the resolutions of 1 conflict\./, 'forgetResolutions', where(repo));
    assert.notDeepEqual(await firstSlide(document, 'ours'), ['by hand']);
  });
});
