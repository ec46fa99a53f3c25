import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { settingsFile } from '../support/conflicts';
import { codeCell, markdownCell, notebookText, sourcesIn } from '../support/notebooks';
import {
  api,
  click,
  editor,
  execute,
  lenses,
  merge,
  messages,
  openIn,
  run,
  says,
  show,
  staged,
  tabs,
  until,
  useEditor,
} from './support';

/** Its first and last cells conflict, and the one between has only been run again. */
const version = (value: number) =>
  notebookText([
    codeCell('a', `x = ${value}\nprint(x)`, `${value}`, value),
    codeCell('b', 'same', 'out', value),
    markdownCell('c', `# Title ${value}`),
  ]);
const VERSIONS = [1, 2, 3].map(version);

const notebook = () => vscode.window.activeNotebookEditor.notebook;
const lockedCell = () =>
  notebook()
    .getCells()
    .findIndex(({ document }) => `${document.uri}` === `${api().state()?.uri}`);

describe('notebooks', () => {
  useEditor();
  afterEach(async () => {
    if (vscode.window.activeNotebookEditor) await execute('workbench.action.revertAndCloseActiveEditor');
  });

  it('are merged by cell on the way through a merge, locked from cell to cell, and held at the gate', async () => {
    const repo = merge({ 'a.txt': [1, 2, 3].map((value) => settingsFile(value)), 'b.ipynb': VERSIONS });
    await openIn(repo, 'a.txt');
    await show('ours');
    await run('acceptAndNext');
    assert.match(messages().join('\n'), /b\.ipynb is merged by cell, with 2 conflicts left/);
    assert.equal(lockedCell(), 0);
    assert.deepEqual(api().state().conflict.base, ['x = 1']);
    assert.deepEqual(
      tabs().map(({ input }) => input instanceof vscode.TabInputNotebook),
      [false, true],
    );
    assert.deepEqual(api().parse(repo.read('b.ipynb')), []);

    await run('skip');
    assert.equal(lockedCell(), 2);
    await run('lockPrevious');
    assert.equal(lockedCell(), 0);
    await show('theirs');
    await says(/cell 1 of .*b\.ipynb has a slide at line 1/, 'markResolved');
    await run('acceptAndNext');
    assert.equal(lockedCell(), 2);
    await says(/cell 3 of .*b\.ipynb still has a conflict/, 'markResolved');
    await show('base');
    await run('acceptAndNext');
    assert.equal(staged(repo, 'b.ipynb'), undefined);
    await says(/All conflicts are resolved/, 'finishMerge');
    assert.deepEqual(sourcesIn(staged(repo, 'b.ipynb')), ['x = 3\nprint(x)', 'same', '# Title 1']);
    assert.deepEqual(
      JSON.parse(staged(repo, 'b.ipynb')).cells.map(({ outputs }) => outputs?.length),
      [0, 1, undefined],
    );
  });

  it('have a lens, keep work done by hand, and stay text when a version is not valid', async () => {
    const ran = [1, 2, 3].map((count) => notebookText([codeCell('a', 'x', 'out', count)]));
    const repo = merge({ 'ran.ipynb': ran, 'hand.ipynb': VERSIONS, 'bad.ipynb': VERSIONS.with(2, '{"cells": 3}\n') });
    const uri = (name: string) => ({ uri: vscode.Uri.file(repo.path(name)) });

    const byHand = repo.read('hand.ipynb').replace('"same"', '"edited"');
    writeFileSync(repo.path('hand.ipynb'), byHand);
    await says(/Merge hand\.ipynb again, by cell\? It has been edited/, 'mergeNotebook', uri('hand.ipynb'));
    assert.equal(repo.read('hand.ipynb'), byHand);

    const bad = repo.read('bad.ipynb');
    await says(
      /bad\.ipynb stays text, because it is not a valid notebook in theirs: Its nbformat/,
      'lock',
      uri('bad.ipynb'),
    );
    assert.deepEqual([editor().document.getText(), `${api().state().uri}`], [bad, `${uri('bad.ipynb').uri}`]);
    await run('quit');

    await openIn(repo, 'ran.ipynb');
    await click((await lenses()).find(({ command }) => command.title === 'merge this notebook by cell'));
    assert.equal(repo.read('ran.ipynb'), ran[1]);
    await until(() => messages().includes('ran.ipynb has no conflicts left.'));
    await run('markResolved');
    assert.equal(staged(repo, 'ran.ipynb'), ran[1]);
  });
});
