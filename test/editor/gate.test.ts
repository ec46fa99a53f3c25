import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { settingsFile, twoWay } from '../support/conflicts';
import { lfsObjectPath, makeLfsRepository, TestRepository } from '../support/repositories';
import {
  afterTest,
  api,
  configure,
  editFromElsewhere,
  editor,
  execute,
  merge,
  messages,
  moveTo,
  openIn,
  repository,
  run,
  says,
  show,
  staged,
  tabs,
  text,
  undo,
  until,
  untilEqual,
  useEditor,
} from './support';

const ONE = [1, 2, 3].map((value) => settingsFile(value));
const TWO = [1, 2, 3].map((value) => settingsFile(value, 10 * value));
const uriIn = (repo: TestRepository, name: string) => vscode.Uri.file(repo.path(name));
const mergeEditorTab = () => tabs().find(({ input }) => (input as { input1?: unknown })?.input1);

async function acceptAll(...contents: string[]) {
  for (const content of contents) {
    await show(content);
    await run('acceptAndNext');
  }
}

describe('nothing is staged unseen', () => {
  useEditor();

  it('leaves out a file that the merge editor has, or has left at its base, and brings its conflicts back', async () => {
    const repo = merge({ 'a.txt': TWO, 'b.txt': ONE });
    const first = await openIn(repo, 'a.txt');
    await run('openMergeEditor');
    await untilEqual(() => first.getText(), TWO[0]);
    await first.save();
    await openIn(repo, 'b.txt');
    await acceptAll('base');
    await says(/a.txt is open in the merge editor/, 'finishMerge');
    assert.deepEqual([staged(repo, 'a.txt'), staged(repo, 'b.txt')], [undefined, ONE[0]]);

    await vscode.window.tabGroups.close(mergeEditorTab());
    await openIn(repo, 'a.txt');
    for (const command of ['finishMerge', 'markResolved', 'lock']) {
      await says(/a.txt has a conflict at line 2 that stands at its base/, command);
    }
    assert.equal(staged(repo, 'a.txt'), undefined);
    await run('bringBack', { atBase: true });
    await acceptAll('ours', 'theirs');
    await run('finishMerge');
    assert.equal(staged(repo, 'a.txt'), settingsFile(2, 30));
  });

  it('keeps resolutions and typing when it opens the merge editor', async () => {
    const document = await openIn(merge({ 'a.txt': TWO }), 'a.txt');
    await show('theirs');
    await run('accept');
    await editFromElsewhere(document, [1, 0, 1, 0], 'my ');
    await run('openMergeEditor');
    await untilEqual(() => document.getText(), settingsFile(3, 10).replace('value', 'my value'));
    assert.ok(mergeEditorTab());
    await document.save();
  });

  it('leaves out a saved preview that was quit and not saved again, and puts its conflict back', async () => {
    const repo = merge({ 'a.txt': ONE });
    const original = repo.read('a.txt');
    const document = await openIn(repo, 'a.txt');
    await show('theirs');
    await document.save();
    await run('quit');
    await execute('workbench.action.revertAndCloseActiveEditor');
    await run('finishMerge');
    await says(/a.txt may hold a slide at line 2 that was never accepted/, 'markResolved', uriIn(repo, 'a.txt'));
    assert.deepEqual([repo.read('a.txt'), staged(repo, 'a.txt')], [ONE[2], undefined]);
    await openIn(repo, 'a.txt');
    await untilEqual(text, original);
  });

  it('leaves out a preview that Redo has brought back', async () => {
    const repo = merge({ 'a.txt': ONE });
    await openIn(repo, 'a.txt');
    await show('theirs');
    await run('quit');
    await execute('redo');
    await says(/may hold a slide at line 2/, 'markResolved');
    await undo();
    await acceptAll('ours');
    await run('markResolved');
    assert.equal(staged(repo, 'a.txt'), ONE[1]);
  });

  it('stages what was shown, whatever a save would trim or format, with auto-save too', async () => {
    const formatter = vscode.languages.registerDocumentFormattingEditProvider('plaintext', {
      provideDocumentFormattingEdits: () => [vscode.TextEdit.insert(new vscode.Position(0, 0), 'formatted ')],
    });
    afterTest(() => formatter.dispose());
    for (const key of ['editor.formatOnSave', 'files.trimTrailingWhitespace', 'files.insertFinalNewline'])
      await configure(key, true);
    const versions = ONE.map((version) => `keep  \n${version}end`);
    for (const autoSave of ['off', 'onFocusChange']) {
      await configure('files.autoSave', autoSave);
      const repo = merge({ 'a.txt': versions, 'b.txt': versions });
      await openIn(repo, 'a.txt');
      await acceptAll('theirs', 'theirs');
      await run('finishMerge');
      assert.deepEqual([staged(repo, 'a.txt'), staged(repo, 'b.txt')], [versions[2], versions[2]], autoSave);
    }
  });

  it('brings no tab forward to save, and takes back what an extension edits during a save', async () => {
    const repo = merge({ 'a.txt': ONE, 'b.txt': ONE, 'c.txt': ONE, 'd.txt': ONE });
    const participant = vscode.workspace.onWillSaveTextDocument(({ document, waitUntil }) => {
      if (document.fileName.endsWith('d.txt'))
        waitUntil(Promise.resolve([vscode.TextEdit.insert(new vscode.Position(0, 0), 'edited ')]));
    });
    for (const name of ['d.txt', 'c.txt']) await run('resolveAll', { uri: uriIn(repo, name), content: 'theirs' });
    await openIn(repo, 'a.txt');
    await acceptAll('theirs', 'theirs');
    const shown: string[] = [];
    const listener = vscode.window.onDidChangeActiveTextEditor((it) => it && shown.push(it.document.fileName));
    afterTest(() => vscode.Disposable.from(participant, listener).dispose());
    await run('finishMerge');
    assert.deepEqual(shown, [repo.path('d.txt'), repo.path('b.txt')]);
    for (const name of 'abcd') assert.equal(staged(repo, `${name}.txt`), ONE[2], name);
  });

  it('leaves out a file that changes on disk between its check and its marking', async () => {
    const repo = merge({ 'a.txt': ONE, 'b.txt': ONE });
    await openIn(repo, 'a.txt');
    await run('resolveAll', { content: 'ours' });
    await run('resolveAll', { uri: uriIn(repo, 'b.txt'), content: 'theirs' });
    // b.txt is the active file, so it is checked and saved first.
    const listener = vscode.workspace.onDidSaveTextDocument(({ fileName }) => {
      if (fileName.endsWith('a.txt')) writeFileSync(repo.path('b.txt'), 'never seen\n');
    });
    afterTest(() => listener.dispose());
    await says(/Not marked resolved: b.txt/, 'finishMerge');
    assert.deepEqual([staged(repo, 'a.txt'), staged(repo, 'b.txt')], [ONE[1], undefined]);
  });

  it('says why when the index is locked, and can be asked again', async () => {
    await configure('conflictSlides.markResolved', 'always');
    const repo = merge({ 'a.txt': ONE });
    writeFileSync(repo.path('.git/index.lock'), '');
    await openIn(repo, 'a.txt');
    await acceptAll('theirs');
    assert.match(messages().join(), /Not marked resolved: .*index\.lock/s);
    assert.deepEqual([staged(repo, 'a.txt'), text()], [undefined, ONE[2]]);
    rmSync(repo.path('.git/index.lock'));
    await run('markResolved');
    assert.equal(staged(repo, 'a.txt'), ONE[2]);
  });

  it('asks before it overwrites an edit to a file that the other side deleted', async () => {
    const repo = merge({ 'a.txt': ['a\n', 'b\n', null], 'b.txt': ['c\n', 'd\n', null] });
    writeFileSync(repo.path('a.txt'), 'edited\n');
    await says(/Replace a.txt with ours\?.*no commit holds, in .*a.txt. A copy is kept/, 'keepVersion', {
      uri: uriIn(repo, 'a.txt'),
      side: 'ours',
    });
    await run('keepVersion', { uri: uriIn(repo, 'b.txt'), side: 'ours' });
    assert.deepEqual(
      [repo.read('a.txt'), staged(repo, 'a.txt'), staged(repo, 'b.txt')],
      ['edited\n', undefined, 'd\n'],
    );
  });

  it('leaves out a file that has lost a clean change, and says what keeping a whole side would lose', async () => {
    const versions = [settingsFile(1, 1, 1), settingsFile(2, 1, 1), settingsFile(3, 3, 3)];
    const repo = merge({ 'a.txt': versions, 'b.txt': versions });
    const selected = ['a.txt', 'b.txt'].map((name) => ({ uri: uriIn(repo, name) }));
    await says(
      /Replace 2 files with ours\? That loses 4 changes of theirs.*nothing of yours is lost/,
      'keepVersion',
      { ...selected[0], side: 'ours' },
      selected,
    );
    const document = await openIn(repo, 'a.txt');
    await acceptAll('ours', 'ours');
    await editFromElsewhere(document, [6, 8, 6, 9], '1');
    await says(/a.txt has lost a change at line 7/, 'finishMerge');
    await until(() => tabs().some(({ input }) => input instanceof vscode.TabInputTextDiff));
    assert.deepEqual([staged(repo, 'a.txt'), staged(repo, 'b.txt')], [undefined, settingsFile(2, 3, 3)]);
    assert.deepEqual(
      api()
        .review({ base: versions[0], ours: versions[1], theirs: versions[2] }, document.getText())
        .map(({ kind }) => kind),
      ['dropped', 'lost'],
    );
  });

  it('marks a file that has lost only layout', async () => {
    const versions = [settingsFile(1, 1), settingsFile(2, 1), settingsFile(3, 1).replace('value = 1', 'value  =  1')];
    const repo = merge({ 'a.js': versions });
    writeFileSync(repo.path('a.js'), versions[1]);
    await run('markResolved', uriIn(repo, 'a.js'));
    assert.equal(staged(repo, 'a.js'), versions[1]);
  });

  it('has no slides for a Git LFS pointer, keeps real content, and changes nothing if that is missing', async () => {
    const content = (name: string, version: number) => Buffer.from(`\0${name} ${version}`);
    const [base, ours, theirs] = [1, 2, 3].map((it) => ({ 'a.bin': content('a', it), 'b.bin': content('b', it) }));
    const repo = repository({ base, ours, theirs }, makeLfsRepository);
    const before = repo.read('b.bin');
    await openIn(repo, 'a.bin');
    await says(/a.bin has no conflicts/, 'nextSlide');
    await run('keepVersion', { uri: uriIn(repo, 'a.bin'), side: 'theirs' });
    assert.deepEqual(readFileSync(repo.path('a.bin')), content('a', 3));
    rmSync(lfsObjectPath(repo, content('b', 3)));
    await says(/LFS/, 'keepVersion', { uri: uriIn(repo, 'b.bin'), side: 'theirs' });
    assert.deepEqual(
      [existsSync(repo.path('b.bin')), repo.read('b.bin'), staged(repo, 'b.bin')],
      [true, before, undefined],
    );
  });

  it('takes markers that both sides hold for text, and leaves those of one side to the user', async () => {
    const sample = `${twoWay('mine\n', 'yours\n')}\nAn opener:\n<<<<<<< HEAD\n`;
    const guide = ONE.map((version) => version + sample);
    const added = [ONE[0], ONE[1], ONE[2] + twoWay('new\n', 'sample\n')];
    const repo = merge({ 'guide.md': guide, 'added.md': added });
    await openIn(repo, 'guide.md', 10);
    await run('lock');
    assert.deepEqual(api().state().conflict.ours, ['value = 2']);
    await run('resolveAll', { content: 'theirs' });
    await run('markResolved');
    assert.equal(staged(repo, 'guide.md'), guide[2]);

    await openIn(repo, 'added.md');
    await says(/Changed 1 conflict.*One side has committed these markers/, 'resolveAll', { content: 'theirs' });
    assert.equal(text(), added[2]);
    moveTo(0);
    await says(/added.md still has a conflict at line 6/, 'markResolved');
  });
});

describe('names and types', () => {
  useEditor();

  it("records a submodule's commit in the parent, and stages nothing inside it", async () => {
    const repo = merge({ 'a.txt': ONE });
    const module = new TestRepository('git', { folder: repo.path('module') });
    afterTest(() => module.remove());
    const commits = ONE.map(
      (version) => (module.commit({ inner: version }, 'next'), module.run('rev-parse', 'HEAD').trim()),
    );
    const stages = commits.map((id, index) => `160000 ${id} ${index + 1}\\tmodule\\n`).join('');
    repo.run('-c', `alias.stages=!printf '${stages}' | git update-index --index-info`, 'stages');
    writeFileSync(module.path('inner'), 'unrelated\n');
    await run('markResolved', uriIn(repo, 'module'));
    assert.deepEqual(
      [repo.run('rev-parse', ':0:module').trim(), module.run('status', '--porcelain')],
      [commits[2], ' M inner\n'],
    );
  });

  it('chooses between two names, then locks the conflict in the content, and the review finds no loss', async () => {
    const page = (first: string, last: string) => `${first}\n${'abcdefghijklmnop'.replace(/./g, '$&\n')}${last}\n`;
    const repo = repository({
      base: { old: page('base', 'end') },
      ours: { left: { from: 'old', content: page('ours', 'end') } },
      theirs: { right: { from: 'old', content: page('theirs', 'clean') } },
    });
    await run('keepVersion', { uri: uriIn(repo, 'right'), side: 'ours' });
    await untilEqual(() => api().state()?.uri.fsPath, repo.path('left'));
    await acceptAll('ours theirs');
    await run('finishMerge');
    assert.deepEqual([repo.run('ls-files'), staged(repo, 'left')], ['left\n', page('ours\ntheirs', 'clean')]);
    const { content } = await vscode.lm.invokeTool('conflictSlides_review', {
      input: {},
      toolInvocationToken: undefined,
    });
    assert.doesNotMatch((content[0] as vscode.LanguageModelTextPart).value, /"lost"/);
  });
});

describe('bytes from lock to staged', () => {
  useEditor();

  const page = (value: number) => `Café  \nx\ny\nz\nvalue é = ${value}\none\ntwo\nthree\nend`;
  const latin1 = (content: string) => Buffer.from(content, 'latin1');
  const WAYS: Record<string, { bytes: (content: string) => Buffer; told?: RegExp }> = {
    'cp1252.txt': { bytes: latin1, told: /cp1252.txt has bytes that its encoding, utf8, would change.*Windows 1252/ },
    'one-bad-byte.txt': {
      bytes: (it) => Buffer.concat([latin1('\xe9\n'), Buffer.from(it)]),
      told: /one-bad-byte.txt has bytes/,
    },
    'shift-jis.txt': {
      bytes: (it) => latin1(it.replaceAll('é', '\x81\x41\x93\xfa')),
      told: /shift-jis.txt.*ISO 8859-1/,
    },
    'mixed.txt': {
      bytes: (it) => Buffer.from(it.replace(/(x|two)\n/g, '$1\r\n')),
      told: /mixed.txt has mixed line ends/,
    },
    'lone-cr.txt': { bytes: (it) => Buffer.from(it.replace('x\n', 'x\r')), told: /lone-cr.txt has mixed line ends/ },
    'crlf.txt': { bytes: (it) => Buffer.from(it.replaceAll('\n', '\r\n')) },
    'bom.txt': { bytes: (it) => Buffer.from(`\uFEFF${it}`) },
  };
  const mergeOf = (pages: string[]) =>
    merge(Object.fromEntries(Object.entries(WAYS).map(([name, { bytes }]) => [name, pages.map(bytes)])));

  function assertStaged(repo: TestRepository, content: string) {
    assert.equal(repo.run('diff', '--name-only'), '');
    for (const [name, { bytes, told }] of Object.entries(WAYS)) {
      assert.deepEqual(readFileSync(repo.path(name)), bytes(content), name);
      if (told) assert.match(messages().join('\n'), told);
      else assert.doesNotMatch(messages().join('\n'), new RegExp(`/?${name} has (bytes|mixed)`));
    }
  }

  it('survive a merge by slides', async () => {
    const repo = mergeOf([1, 2, 3].map(page));
    await openIn(repo, 'cp1252.txt');
    await acceptAll(...Object.keys(WAYS).map(() => 'theirs'));
    await run('finishMerge');
    assertStaged(repo, page(3));
  });

  it('survive Resolve Trivial Conflicts in All Files, which opens them unseen', async () => {
    const repo = mergeOf([1, 2, 3].map(page));
    // Sides that are alike need no judgement. Git leaves no such conflict, so the files get them by hand.
    for (const name of Object.keys(WAYS)) {
      writeFileSync(repo.path(name), readFileSync(repo.path(name), 'latin1').replace('= 2', '= 3'), 'latin1');
    }
    await openIn(repo, 'crlf.txt');
    await run('lock');
    await says(/Resolved 7 conflicts that needed no judgement, in 7 files/, 'resolveTrivialInWorkspace');
    assert.deepEqual(
      vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty),
      [editor().document],
    );
    await run('finishMerge');
    assertStaged(repo, page(3));
  });

  it('keep lone carriage returns in a slide that was merged by words', async () => {
    const repo = merge({ 'a.txt': ['f(a, b)\r', 'f(x, b)\r', 'f(a, y)\r'] });
    await openIn(repo, 'a.txt');
    await acceptAll('suggested');
    await run('finishMerge');
    assert.equal(staged(repo, 'a.txt'), 'f(x, y)\r');
  });

  it('are not written while unsaved edits keep a file from being reopened', async () => {
    const repo = merge({ 'a.txt': [1, 2, 3].map(page).map(latin1) });
    const document = await openIn(repo, 'a.txt');
    await editFromElsewhere(document, [0, 0, 0, 0], 'mine ');
    const before = text();
    await says(/would change on saving. Nothing was written. Undo or revert/, 'resolveAll', { content: 'ours' });
    assert.equal(text(), before);
  });
});
