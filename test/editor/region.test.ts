import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { ActiveLock } from '../../src/editor/lock/activeLock';
import { Region } from '../../src/editor/lock/region';
import { Typing } from '../../src/editor/lock/typing';
import { readLines } from '../../src/markers/lines';
import { parse } from '../../src/markers/parse';
import { nth, three } from '../support/conflicts';
import { afterTest, editor, openText, useEditor } from './support';

describe('the text as found', () => {
  useEditor();

  // The repository's answer, or a request for lenses, can arrive after a write has changed the document and before
  // its result is known. A change event falls in that same gap every time.
  for (const [where, whole, original] of [
    ['among others', three(), nth(1)],
    ['that ends the file', `a\n${nth(1)}`, nth(1)],
    ['that ends the file without a line end', `a\n${nth(1).trimEnd()}`, nth(1).trimEnd()],
  ]) {
    it(`stays right midway through each write over a conflict ${where}`, async () => {
      const document = await openText(whole);
      const typing = new Typing(() => false);
      const region = new Region(document, 1, original, original, typing);
      const lock = new ActiveLock(editor(), region, parse(whole)[0]);
      const seen = new Set<string>();
      const below = new Set<number>();
      const listener = vscode.workspace.onDidChangeTextDocument(() => {
        const text = lock.textAsFound();
        seen.add(readLines(text, 0, text.lineCount).join('\n'));
        below.add(document.lineCount - lock.lineBelow);
      });
      afterTest(() => vscode.Disposable.from(listener, region, typing).dispose());

      for (const slide of ['o1\n', '', 'o1\nt1\n', original, 't1\n']) await region.preview(slide, editor());
      await region.restore(editor());
      await region.commit('b1\n');
      assert.deepEqual([...seen], [whole]);
      assert.deepEqual([...below], [whole.split('\n').length - 1 - lock.found.found.length]);
    });
  }
});
