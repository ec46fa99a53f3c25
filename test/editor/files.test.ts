import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { nth, three, twoWay } from '../support/conflicts';
import {
  afterTest,
  api,
  configure,
  editor,
  execute,
  hoverAt,
  lensTitles,
  newFile,
  open,
  openText,
  run,
  says,
  show,
  text,
  until,
  useEditor,
} from './support';

const utf16 = (content: string) => Buffer.from(`\uFEFF${content}`, 'utf16le');
const WAYS: Record<string, { bytes: (content: string) => Buffer; encoding?: string }> = {
  'LF, with tabs and emoji': { bytes: (content) => Buffer.from(content.replaceAll('é', '\t😀')) },
  CRLF: { bytes: (content) => Buffer.from(content.replaceAll('\n', '\r\n')) },
  'UTF-8 with a byte-order mark': { bytes: (content) => Buffer.from(`\uFEFF${content}`) },
  'UTF-16 LE': { bytes: utf16 },
  'UTF-16 BE with CRLF': { bytes: (content) => utf16(content.replaceAll('\n', '\r\n')).swap16() },
  'Windows-1252': { bytes: (content) => Buffer.from(content, 'latin1'), encoding: 'windows1252' },
  'no final newline': { bytes: (content) => Buffer.from(content.trimEnd()) },
};

/** A file system in memory, as an extension for a remote or virtual workspace provides. */
function memoryFiles(content: string, isReadonly: boolean) {
  const scheme = isReadonly ? 'memory-read-only' : 'memory';
  const file = { bytes: Buffer.from(content) as Uint8Array, mtime: 1, uri: vscode.Uri.parse(`${scheme}:/notes.txt`) };
  const provider = {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => {}),
    stat: ({ path }) => ({
      type: path === '/' ? vscode.FileType.Directory : vscode.FileType.File,
      ctime: 0,
      mtime: file.mtime,
      size: file.bytes.length,
    }),
    readFile: () => file.bytes,
    ...Object.fromEntries(['readDirectory', 'createDirectory', 'delete', 'rename'].map((name) => [name, () => []])),
    writeFile: (_, bytes) => void Object.assign(file, { bytes, mtime: file.mtime + 1 }),
  };
  const registration = vscode.workspace.registerFileSystemProvider(scheme, provider as never, { isReadonly });
  afterTest(() => registration.dispose());
  return file;
}

describe('files as they are saved', () => {
  useEditor();

  for (const [way, { bytes, encoding }] of Object.entries(WAYS)) {
    it(way, async () => {
      if (encoding) await configure('files.encoding', encoding);
      const document = await openText(bytes(`${twoWay('oé\n', 'té\n')}é\n${nth(2)}`));
      await show('reverse');
      await show('theirs ours');
      await run('acceptAndNext');
      await run('resolveAll', { content: 'base' });
      await document.save();
      assert.deepEqual(readFileSync(document.uri.fsPath), bytes('té\noé\né\nb2\n'));
    });
  }

  it('LF markers in CRLF text', async () => {
    await openText(`${'a\r\n'.repeat(4)}${twoWay('o\r\n', 't\r\n')}z\r\n`);
    await run('resolveAll', { content: 'ours theirs' });
    assert.equal(text(), `${'a\r\n'.repeat(4)}o\r\nt\r\nz\r\n`);
  });

  it('a byte-order mark inside each side ends up once, at the start', async () => {
    const document = await openText(twoWay('\uFEFFo\n', '\uFEFFt\n'));
    await run('resolve', { content: 'theirs ours' });
    await document.save();
    assert.equal(readFileSync(document.uri.fsPath, 'utf8'), '\uFEFFt\no\n');
  });

  it('an untitled document, such as the practice conflict', async () => {
    await run('tryIt');
    assert.equal(api().state().uri.scheme, 'untitled');
    await run('nextSlide');
    assert.deepEqual(api().state().lines, ["  return 'Welcome, ' + check(name);"]);
    await run('acceptAndNext');
    assert.equal(api().parse(text()).length, 2);
  });

  it('a cell of a notebook', async () => {
    const cell = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, three(), 'plaintext');
    const notebook = await vscode.workspace.openNotebookDocument('jupyter-notebook', new vscode.NotebookData([cell]));
    const { document } = notebook.cellAt(0);
    await vscode.window.showNotebookDocument(notebook);
    await until(() => execute('notebook.cell.edit').then(() => editor()?.document === document));
    await show('base');
    await run('acceptAndNext');
    await run('resolveAll', { content: 'ours' });
    assert.equal(document.getText(), three('b1\n', 'o2\n', 'o3\n'));
    await execute('workbench.action.revertAndCloseActiveEditor');
  });

  it('a file of a virtual workspace', async () => {
    const file = memoryFiles(three(), false);
    const document = await open(file.uri);
    await show('base');
    await run('acceptAndNext');
    await run('resolveAll', { content: 'ours' });
    await run('markResolved');
    assert.deepEqual([file.bytes.toString(), document.isDirty], [three('b1\n', 'o2\n', 'o3\n'), false]);
  });

  const READ_ONLY = {
    'on disk': async () => {
      const uri = newFile(three());
      chmodSync(uri.fsPath, 0o444);
      return open(uri, 1);
    },
    'by its file system': () => open(memoryFiles(three(), true).uri, 1),
    'by a setting': () => configure('files.readonlyInclude', { '**/*.txt': true }).then(() => openText(three(), 1)),
    'for the session': async () => {
      const document = await openText(three(), 1);
      await execute('workbench.action.files.setActiveEditorReadonlyInSession');
      return document;
    },
  };
  for (const [how, openReadOnly] of Object.entries(READ_ONLY)) {
    it(`a file that is read-only ${how} is not edited`, async () => {
      await openReadOnly();
      for (const command of ['show', 'resolve', 'resolveAll']) {
        await says(/is read-only, so nothing was changed/, command, { content: 'ours' });
        assert.equal(text(), three(), command);
      }
    });
  }

  it('labels stay text in lenses and hovers', async () => {
    await openText(twoWay('o\n', 't\n').replace('topic', '$(bug) [x](command:y) **b**'));
    const [hover] = await hoverAt(0);
    assert.ok(hover.value.includes(String.raw`\$\(bug\) \[x\]\(command\:y\) \*\*b\*\*`));
    assert.ok(!hover.isTrusted && !hover.supportThemeIcons);
    await show('theirs');
    assert.ok((await lensTitles(0)).some((title) => title.includes(String.raw`(\$(bug) `)));
  });
});
