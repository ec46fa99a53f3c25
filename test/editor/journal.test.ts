import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { Journal } from '../../src/editor/lock/journal';
import { Region } from '../../src/editor/lock/region';
import { fingerprint, LockStore } from '../../src/editor/lock/store';
import { Typing } from '../../src/editor/lock/typing';
import { isExpected, Refusal } from '../../src/editor/platform/messages';
import { nth, three } from '../support/conflicts';
import { afterTest, editor, newFile, openText, useEditor } from './support';

describe('the stored record of a lock', () => {
  useEditor();

  async function journalIn(folder: string) {
    const typing = new Typing(() => false);
    const region = new Region(await openText(three()), 1, nth(1), nth(1), typing);
    const journal = new Journal(new LockStore(folder), region);
    afterTest(() => vscode.Disposable.from(journal, region, typing).dispose());
    return { region, journal };
  }

  // A closing window answers no more calls, and does not wait for timers.
  it('is on disk before the first slide, and has the last slide when the window closes, with no wait', async () => {
    const folder = join(dirname(newFile('').fsPath), 'locks');
    const { region, journal } = await journalIn(folder);
    const stored = () => new LockStore(folder).recordsOf(region.document.uri);

    journal.willShow('o1\n');
    assert.equal(stored()[0].original, nth(1));
    await region.preview('o1\n', editor());
    journal.willShow('t1\n');
    journal.flush();
    assert.deepEqual(
      stored().map(({ slides }) => slides),
      [[fingerprint('o1\n'), fingerprint('t1\n')]],
    );
  });

  it('refuses every slide, with the cause, while it cannot be written', async () => {
    const { journal } = await journalIn(join(newFile('').fsPath, 'locks'));
    const refusal = (error: Error) => error instanceof Refusal && /could not be stored\. ENOTDIR/.test(error.message);
    assert.throws(() => journal.willShow('o1\n'), refusal);
    assert.throws(() => journal.willShow('t1\n'), refusal);
    journal.dispose();
  });
});

describe('a call that is cancelled', () => {
  // A closing window cancels calls in this way, and `workspace.fs` passes that on as an error of its own.
  it('is no fault, even where the file system reports it', async () => {
    const cancel = () => Promise.reject(new vscode.CancellationError());
    const fail = () => Promise.reject(new Error('Canceled by the disk'));
    const registration = vscode.workspace.registerFileSystemProvider('closing', {
      onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
      watch: () => new vscode.Disposable(() => undefined),
      ...{ stat: cancel, readFile: cancel, writeFile: cancel, delete: cancel, rename: cancel, createDirectory: cancel },
      readDirectory: fail,
    });
    const uri = vscode.Uri.parse('closing:/notes.txt');
    try {
      assert.equal(await vscode.workspace.fs.stat(uri).then(undefined, isExpected), true);
      assert.equal(await vscode.workspace.fs.readDirectory(uri).then(undefined, isExpected), false);
    } finally {
      registration.dispose();
    }
  });
});
