import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { diff3, settingsFile, three } from '../support/conflicts';
import {
  api,
  editor,
  execute,
  lensTitles,
  newFile,
  openText,
  run,
  says,
  show,
  tabs,
  text,
  until,
  untilEqual,
  useEditor,
} from './support';

describe('mergeFiles', () => {
  useEditor();
  const inputs = (...contents: (string | Buffer)[]) => {
    const [base, ours, theirs] = contents.map((content) => newFile(content));
    return { base, ours, theirs };
  };

  it('merges into a new document and locks the first conflict', async () => {
    await run('mergeFiles', inputs(settingsFile(1, 1), settingsFile(2, 2), settingsFile(1, 3)));
    assert.equal(api().state().uri.scheme, 'untitled');
    await show('theirs');
    assert.equal(text(), settingsFile(2, 3));
  });

  it('writes a named output, new or old, with the encoding and line ends of the inputs', async () => {
    const saved = (content: string) => Buffer.from(`\uFEFF${content.replaceAll('\n', '\r\n')}`, 'utf16le');
    const files = inputs(saved(settingsFile(1, 1)), saved(settingsFile('é', 1)), saved(settingsFile(1, 3)));
    for (const output of [vscode.Uri.joinPath(files.base, '../out.txt'), files.ours]) {
      await run('mergeFiles', { ...files, output: output.fsPath });
      assert.deepEqual(readFileSync(output.fsPath), saved(settingsFile('é', 3)));
    }
  });

  it('writes nothing for a binary or missing input', async () => {
    const files = inputs('a\n', Buffer.from([1, 0, 0, 0, 2, 0, 0, 3]), 'b\n');
    const output = vscode.Uri.joinPath(files.base, '../out.txt');
    await says(/is binary, a folder or over 50 MB/, 'mergeFiles', { ...files, output });
    await says(/none.txt does not exist/, 'mergeFiles', {
      ...files,
      ours: vscode.Uri.joinPath(files.base, '../none.txt'),
      output,
    });
    assert.deepEqual([existsSync(output.fsPath), tabs()], [false, []]);
  });
});

describe('compare', () => {
  useEditor();
  const diffs = () => tabs().flatMap(({ input }) => (input instanceof vscode.TabInputTextDiff ? [input] : []));
  const read = (uri: vscode.Uri) => vscode.workspace.openTextDocument(uri);
  const compared = () =>
    Promise.all(
      diffs().map(async ({ original, modified }) => [
        (await read(original)).getText(),
        (await read(modified)).getText(),
      ]),
    );

  it('follows the slide and the lock beside the locked editor, and closes on a second call', async () => {
    const document = await openText(three(), 0, 'notes.py');
    await run('compare');
    await untilEqual(compared, [['o1\n', 't1\n']]);
    assert.equal((await read(diffs()[0].modified)).languageId, 'python');
    await show('theirs ours');
    await untilEqual(compared, [['b1\n', 't1\no1\n']]);
    await run('acceptAndNext');
    await untilEqual(compared, [['o2\n', 't2\n']]);
    assert.equal(editor().document, document);
    await run('compare');
    assert.deepEqual([diffs(), api().state().startLine], [[], 4]);
  });

  it('compares whole files, and each side with the base, until the lock ends', async () => {
    await openText(three());
    await run('compare', { left: 'base', right: 'theirs', wholeFile: true });
    await untilEqual(compared, [[three('b1\n', 'b2\n', 'b3\n'), three('t1\n', 't2\n', 't3\n')]]);
    await run('compareChanges');
    await untilEqual(compared, [
      ['b1\n', 'o1\n'],
      ['b1\n', 't1\n'],
    ]);
    await run('quit');
    await untilEqual(diffs, []);
  });

  it('compares the pair that is picked', async () => {
    await openText(three());
    const asked = run('compareAny');
    await until(() => execute('workbench.action.acceptSelectedQuickOpenItem').then(() => diffs().length));
    await asked;
    await untilEqual(compared, [['b1\n', 'o1\n']]);
  });
});

describe("the language server's errors", () => {
  useEditor();
  const errors = async () => /\d+ errors?/.exec((await lensTitles(1)).join())?.[0];

  it('are counted for the shown slide, and not carried to the next', async () => {
    await openText(`{\n${diff3('  "a": 1\n', '', '  "b": 2\n')}}\n`, 0, 'data.json');
    await show('ours theirs');
    await untilEqual(errors, '1 error', 60_000);
    await show('ours');
    assert.equal(await errors(), undefined);
    await show('theirs ours');
    await untilEqual(errors, '1 error');
  });
});
