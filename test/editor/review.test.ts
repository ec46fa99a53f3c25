import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { numberedFile, WITH_CLEAN_CHANGE } from '../support/review';
import { api, editFromElsewhere, editor, merge, openIn, run, says, tabs, text, until, useEditor } from './support';

const [, OURS] = WITH_CLEAN_CHANGE;
const diffTab = () =>
  tabs().find(({ input }) => input instanceof vscode.TabInputTextDiff)?.input as vscode.TabInputTextDiff;
const textOf = async (uri: vscode.Uri) => (await vscode.workspace.openTextDocument(uri)).getText();

describe('Review Merge', () => {
  useEditor();

  for (const [system, operation] of [
    ['git', 'stash'],
    ['hg', 'merge'],
  ] as const) {
    it(`shows a lost change beside its place and puts it back, in a ${operation} of ${system}`, async () => {
      const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE }, { system, operation });
      const uri = vscode.Uri.file(repo.path('a.txt'));
      writeFileSync(uri.fsPath, OURS);
      repo.run(...(system === 'git' ? ['add', 'a.txt'] : ['resolve', '--mark', 'a.txt']));
      await run('reviewMerge', { uri });
      assert.match(await textOf((await until(diffTab)).original), /^clean change$/m);
      await until(() => editor()?.selection.active.line === 9);

      // The finding moves with the text, saved or not.
      await editFromElsewhere(editor().document, [4, 0, 4, 0], 'typed\n');
      await says(/a.txt has changed since it was marked resolved/, 'putBack', { uri, line: 10 });
      assert.equal(text(), numberedFile({ 1: 'ours', 4: 'typed\nline 4', 9: 'clean change' }));
      await says(/no finding at this line/, 'putBack', { uri, line: 10 });
      await run('putBack', { uri, line: 4 });
      await run('putBack', { uri, line: 1 });
      const { ours, theirs, base } = api().state().conflict;
      assert.deepEqual([ours, base, theirs], [['ours'], ['line 1'], ['theirs']]);
      await run('show', { content: 'ours theirs' });
      await run('accept');
      await says(/^Nothing is lost or added in 1 file\.$/m, 'reviewMerge', { uri });
    });
  }

  it('reviews a finished rebase, says which commits it took, and puts a lost change back', async () => {
    const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE }, { operation: 'rebase' });
    const uri = vscode.Uri.file(repo.path('a.txt'));
    await says(/HEAD is on no branch/, 'reviewRebase', { uri });
    repo.change({ 'a.txt': numberedFile({ 1: 'ours\ntheirs' }) });
    repo.run('rebase', '--continue');
    repo.commit({ 'b.txt': 'later\n' }, 'later');
    await run('reviewRebase', { uri });
    assert.match(await textOf((await until(diffTab)).original), /^clean change$/m);
    await run('putBack', { uri, line: 10 });
    assert.equal(text(), numberedFile({ 1: 'ours\ntheirs', 9: 'clean change' }));

    repo.commit({ 'a.txt': text(), 'b.txt': null }, 'mended');
    const commits = { repository: uri, ours: 'main', theirs: 'ORIG_HEAD' };
    await says(/Nothing is lost or added\. Compared \w{7} with the old tip \w{7}/, 'reviewRebase', commits);
    await says(/give both "ours" and "theirs"/, 'reviewRebase', { uri, ours: 'main' });

    repo.run('checkout', '-b', 'stacked', 'main');
    for (const name of ['c.txt', 'd.txt']) repo.commit({ [name]: 'new\n' }, name);
    repo.run('rebase', '--onto', 'main', 'HEAD^');
    await says(/The rebase of stacked left out its commits up to \w{7}\. The reflog does not say/, 'reviewRebase', {
      uri,
    });
  });

  it('covers a cleanly merged file that was changed afterwards, also once the merge is committed', async () => {
    const clean = [numberedFile(), numberedFile({ 1: 'ours' }), numberedFile({ 5: 'one\ntwo', 9: 'clean change' })];
    const repo = merge({ 'a.txt': WITH_CLEAN_CHANGE, 'b.txt': clean });
    const uri = vscode.Uri.file(repo.path('b.txt'));
    repo.change({ 'a.txt': numberedFile({ 1: 'ours\ntheirs', 9: 'clean change' }), 'b.txt': OURS });
    await run('reviewMerge', { uri });
    assert.equal((await until(diffTab)).modified.toString(), uri.toString());
    await run('showReviewChanges');
    await until(() => tabs().some(({ label }) => /Automatic merge ↔ result.*1 file/.test(label)));

    repo.run('commit', '--no-edit');
    repo.commit({ 'b.txt': `later\n${OURS}` }, 'later');
    const document = await openIn(repo, 'b.txt');
    await until(() => document.getText().startsWith('later'));
    await says(/HEAD is not a merge/, 'reviewMerge', { uri, commit: 'HEAD' });
    await says(/"commit" is 1, but must be/, 'reviewMerge', { uri, commit: 1 });
    await run('reviewMerge', { uri, commit: 'HEAD^' });
    await until(async () => diffTab() && (await textOf(diffTab().modified)) === OURS);
    await run('putBackAllLost', { uri });
    assert.equal(document.getText(), `later\n${numberedFile({ 1: 'ours', 5: 'one\ntwo', 9: 'clean change' })}`);
  });
});
