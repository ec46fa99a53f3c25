import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { openText, run, tabs, until, useEditor } from './support';

describe('the manual', () => {
  useEditor();

  it('opens as a preview of its contents, beside the file', async () => {
    await openText('text\n');
    await run('openManual');
    const tab = await until(() => tabs().find(({ input }) => input instanceof vscode.TabInputWebview));
    assert.match(tab.label, /index\.md/);
    assert.equal(tab.group.viewColumn, vscode.ViewColumn.Two);
  });
});
