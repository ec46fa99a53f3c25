import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { settingsFile, diff3 } from '../support/conflicts';
import { needs } from '../support/needs';
import { markdownCell, notebookText } from '../support/notebooks';
import {
  afterTest,
  configure,
  merge,
  messages,
  newFile,
  open,
  openIn,
  run,
  says,
  show,
  staged,
  tabs,
  text,
  until,
  useEditor,
} from './support';

const FIXTURES = join(process.env.CONFLICT_SLIDES_ROOT, 'test/fixtures');
const ONE = [1, 2, 3].map((value) => settingsFile(value));

describe('version control in the editor', () => {
  useEditor();

  it('leaves only markers that jj reads in its working copy, and says once that jj is too old', async () => {
    needs('sh');
    const conflict = diff3('s\nl\n', 'b\n', 's\nr\n');
    const uri = newFile(conflict);
    const root = dirname(uri.fsPath);
    cpSync(join(FIXTURES, 'jj'), join(root, '.jj/working_copy'), { recursive: true });
    writeFileSync(join(root, 'jj'), '#!/bin/sh\necho jj 0.28.2\n', { mode: 0o755 });
    const { PATH } = process.env;
    process.env.PATH = root + delimiter + PATH;
    afterTest(() => (process.env.PATH = PATH));

    await open(uri);
    const refused = /Jujutsu would commit those markers as text/;
    await says(refused, 'minimize');
    await says(refused, 'rewrite', { style: 'merge' });
    await says(refused, 'rewriteAll', { style: 'mergediff' });
    await says(refused, 'resolve', { content: 'forward-nobase' });
    await says(refused, 'show', { content: 'forward-nobase' });
    await says(refused, 'show', { content: 'reverse-nobase' });
    assert.equal(text(), conflict);
    await show('reverse');
    assert.match(text(), /r\n\|{7}.*\nb\n/);
    await show('suggested');
    await show('theirs');
    assert.equal(text(), 's\nr\n');

    const [base, ours, theirs] = [1, 2, 3].map((value) => notebookText([markdownCell('a', `text ${value}`)]));
    const notebook = join(root, 'a.ipynb');
    writeFileSync(notebook, diff3(ours, base, theirs));
    await says(/stays text, because its cells would hold markers/, 'mergeNotebook', { uri: notebook });
    assert.equal(readFileSync(notebook, 'utf8'), diff3(ours, base, theirs));
    assert.deepEqual(
      messages().filter((message) => message.includes('0.39')),
      [
        'Reading a Jujutsu repository needs jj 0.39 or later. The one on PATH is 0.28.2. Slides still work from the markers alone.',
      ],
    );
  });

  it('shows what rerere resolved, and never marks it unseen', async () => {
    const repo = merge({ 'a.txt': ONE, 'b.txt': ['b\n', 'o\n', 't\n'] }, { config: { 'rerere.enabled': 'true' } });
    writeFileSync(repo.path('a.txt'), settingsFile(5));
    repo.run('rerere');
    repo.run('merge', '--abort');
    repo.attempt('merge', 'topic');
    // A repository inside the workspace is found through a file with markers.
    await openIn(repo, 'b.txt');
    await run('resolveAll', { content: 'base' });
    const finishing = run('finishMerge');
    const { original, modified } = await until(() =>
      tabs()
        .map(({ input }) => input)
        .find((input) => input instanceof vscode.TabInputTextDiff),
    );
    assert.match((await vscode.workspace.openTextDocument(original)).getText(), /value = 2\n\|{7}.*value = 3\n>{7}/s);
    assert.equal(modified.fsPath, repo.path('a.txt'));
    let cancelled = false;
    void finishing.finally(() => (cancelled = true));
    await until(async () => (await vscode.commands.executeCommand('workbench.action.closeQuickOpen'), cancelled));
    assert.equal(staged(repo, 'a.txt'), undefined);
  });

  it('runs the git of `git.path`, set at any time, with the Git extension off', async () => {
    needs('sh');
    await configure('git.enabled', false);
    const repo = merge({ 'a.txt': ONE });
    await openIn(repo, 'a.txt');
    await run('resolveAll', { content: 'base' });
    const git = repo.path('.git/other git');
    writeFileSync(git, '#!/bin/sh\necho "$@" >> "$0.log"\nexec git "$@"\n', { mode: 0o755 });
    await configure('git.path', [repo.path('missing'), git]);
    assert.equal(existsSync(`${git}.log`), false);
    await run('markResolved');
    assert.match(readFileSync(`${git}.log`, 'utf8'), / add --update/);
  });
});
