import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { nth, settingsFile, three, twoWay } from '../support/conflicts';
import {
  afterTest,
  api,
  configure,
  editFromElsewhere,
  execute,
  newFile,
  open,
  openIn,
  openText,
  repository,
  run,
  show,
  text,
  undo,
  until,
  untilEqual,
  useEditor,
} from './support';

const unlocked = () => until(() => api().state() === undefined);

describe('nothing is lost while locked', () => {
  useEditor();

  for (const [content, slide] of [
    ['ours theirs', 'o2\nt2\n'],
    ['none', ''],
  ]) {
    it(`follows edits above and below the slide "${content}"`, async () => {
      const document = await openText(three(), 9);
      await show(content);
      const below = 9 + slide.length / 3;
      await editFromElsewhere(document, [below, 0, below, 0], 'C');
      await editFromElsewhere(document, [9, 0, 9, 0], 'just above\n');
      await editFromElsewhere(document, [0, 0, 1, 0], 'A\nA\nA\n');
      const edited = (middle: string) => three(nth(1), `just above\n${middle}C`).replace('a\n', 'A\nA\nA\n');
      assert.deepEqual([api().state().startLine, text()], [12, edited(slide)]);
      await show('base');
      assert.equal(text(), edited('b2\n'));
      await run('accept');
      await undo();
      assert.equal(text(), edited(nth(2)));
    });
  }

  it('keeps edits from elsewhere that race with its own', async () => {
    const document = await openText(three(), 9);
    await run('lock');
    let landed = 0;
    for (const content of ['ours', 'forward', 'theirs', 'forward', 'none', 'base']) {
      const edit = editFromElsewhere(document, [0, 0, 0, 0], 'x\n').then(
        () => landed++,
        () => {},
      );
      await Promise.all([show(content), edit]);
    }
    await run('quit');
    assert.ok(landed > 0);
    assert.equal(text(), 'x\n'.repeat(landed) + three());
  });

  const INTRUSIONS = {
    inside: [[1, 2, 1, 2], '!', 'a\no1!\nt1\nb\n'],
    'at the start of': [[1, 0, 1, 0], '!', 'a\n!o1\nt1\nb\n'],
    across: [[2, 1, 3, 0], '', 'a\no1\ntb\n'],
  } as const;
  for (const [where, [range, typed, start]] of Object.entries(INTRUSIONS)) {
    it(`ends on an edit ${where} the region, keeps the text, and can bring the original back`, async () => {
      const document = await openText(three());
      await show('ours theirs');
      await editFromElsewhere(document, [...range], typed);
      await run('quit');
      const edited = `${start}${nth(2)}c\n${nth(3)}z\n`;
      assert.deepEqual([api().state(), text()], [undefined, edited]);
      await run('restoreOriginal');
      assert.equal(text(), `a\n${nth(1)}${edited.slice(2)}`);
    });
  }

  it('keeps the lock through a save that trims and formats, but not through one that changes words', async () => {
    let inserted = '  ';
    const formatter = vscode.languages.registerDocumentFormattingEditProvider('plaintext', {
      provideDocumentFormattingEdits: () => [vscode.TextEdit.insert(new vscode.Position(1, 0), inserted)],
    });
    afterTest(() => formatter.dispose());
    await configure('editor.formatOnSave', true);
    await configure('files.trimTrailingWhitespace', true);
    const original = three(twoWay('o1 \n', 't1 \n'));
    await openText(original);
    await show('theirs');
    await execute('workbench.action.files.save');
    assert.deepEqual([api().state()?.lines, text()], [['  t1'], three('  t1\n')]);
    await show('ours');
    await run('quit');
    assert.equal(text(), original);

    inserted = 'word ';
    await show('theirs');
    await execute('workbench.action.files.save');
    assert.deepEqual([api().state(), text()], [undefined, three('word t1\n')]);
    await run('restoreOriginal');
    assert.equal(text(), `a\n${twoWay('o1 \n', 't1 \n')}${three('word t1\n').slice(2)}`);
  });

  it('restores the conflict when the user switches tab', async () => {
    const document = await openText(three());
    await show('ours');
    await openText('other\n');
    await unlocked();
    assert.deepEqual([document.getText(), text()], [three(), 'other\n']);
  });

  it('restores the first conflict when one is locked in a file beside it', async () => {
    const first = await openText(three());
    await show('ours');
    const { document } = await vscode.window.showTextDocument(newFile(nth(4)), { viewColumn: vscode.ViewColumn.Two });
    await run('lock');
    assert.deepEqual([first.getText(), api().state().uri.path], [three(), document.uri.path]);
  });

  async function closeOnSavedSlide() {
    const document = await openText(three(), 9);
    await show('theirs');
    await document.save();
    await execute('workbench.action.closeActiveEditor');
    await unlocked();
    assert.equal(readFileSync(document.uri.fsPath, 'utf8'), three(nth(1), 't2\n'));
    return document.uri;
  }

  it('resumes on a saved slide when its closed tab is opened again', async () => {
    await open(await closeOnSavedSlide());
    await untilEqual(() => api().state()?.lines, ['t2']);
    await run('quit');
    assert.equal(text(), three());
  });

  it('only offers the original if the file changed while it was closed', async () => {
    const uri = await closeOnSavedSlide();
    writeFileSync(uri.fsPath, `new\n${three(nth(1), 't2\n')}`);
    await until(async () => (await vscode.workspace.openTextDocument(uri)).getText().startsWith('new'));
    await open(uri);
    await run('quit');
    assert.deepEqual([api().state(), text()], [undefined, `new\n${three(nth(1), 't2\n')}`]);
    await run('restoreOriginal');
    assert.equal(text(), `new\n${three()}`);
  });

  it('resumes a saved preview that the user went on from, but not the slide that they accepted', async () => {
    for (const [accepted, resumed] of [
      ['ours', ['t1']],
      ['theirs', undefined],
    ] as const) {
      const document = await openText(three());
      await show('theirs');
      await document.save();
      await show(accepted);
      await run('accept');
      await execute('workbench.action.revertAndCloseActiveEditor');
      await open(document.uri);
      await run('reveal');
      assert.deepEqual(api().state()?.lines, resumed);
      await run('quit');
    }
  });

  it('restores the conflict before the file is renamed', async () => {
    const { uri } = await openText(three());
    await show('ours');
    const renamed = vscode.Uri.joinPath(uri, '../renamed.txt');
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(uri, renamed);
    await vscode.workspace.applyEdit(edit);
    assert.deepEqual([(await open(renamed)).getText(), api().state()], [three(), undefined]);
  });

  it('ends when the file is deleted, and keeps the original', async () => {
    const { uri } = await openText(three());
    await show('ours');
    rmSync(uri.fsPath);
    await unlocked();
    await run('restoreOriginal');
    assert.equal(text(), three());
  });

  it('ends when the file is reverted', async () => {
    const document = await openText(three());
    await show('ours');
    await execute('workbench.action.files.revert');
    await unlocked();
    assert.deepEqual([text(), document.isDirty], [three(), false]);
  });

  it('gives way to `git merge --abort`', async () => {
    const [base, ours, theirs] = [1, 2, 3].map((value) => ({ 'a.txt': settingsFile(value) }));
    const repo = repository({ base, ours, theirs });
    const document = await openIn(repo, 'a.txt');
    await show('base');
    repo.run('merge', '--abort');
    await unlocked();
    await untilEqual(() => [text(), document.isDirty], [settingsFile(2), false]);
  });
});
