import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { extension, useEditor } from './support';

const { commands, keybindings, configuration, colors, menus } = extension.packageJSON.contributes;
const page = (name: string) => readFileSync(join(process.env.CONFLICT_SLIDES_ROOT, 'docs', name), 'utf8');
const short = (id: string) => id.replace('conflictSlides.', '');

/** The cells of each table row that starts with a name in code. */
const rows = (markdown: string) =>
  [...markdown.matchAll(/^\| `([\w.]+)` \|(.*)\|$/gm)].map(([, name, rest]) => [name, ...rest.split(/(?<!\\)\|/)]);

describe('the manifest', () => {
  useEditor();

  it('contributes the commands that are registered, and names no other', async () => {
    const registered = (await vscode.commands.getCommands()).filter((id) => /^conflictSlides\.\w+$/.test(id));
    const contributed = commands.map(({ command }) => command);
    assert.deepEqual(
      registered.toSorted(),
      [...contributed, 'conflictSlides.ignoreKey', 'conflictSlides.pressKey'].toSorted(),
    );
    // The entry registers whatever the manifest lists, so this shows that each has a handler.
    for (const id of registered) await vscode.commands.executeCommand(id, { warmUp: true });
    const named = [...keybindings, ...Object.values<object[]>(menus).flat()].map(({ command }) => command);
    assert.deepEqual(
      named.filter((id) => id?.startsWith('conflictSlides') && !registered.includes(id)),
      [],
    );
  });

  it('has each command on the commands page, with its title and its keys', () => {
    const documented = rows(page('commands.md')).map(([name, title, keys]) => [
      name,
      title.trim(),
      [...keys.matchAll(/`([^`]+)`/g)]
        .map(([, key]) =>
          key
            .replace(/^[A-Z]$/, 'shift+$&')
            .replace('?', 'shift+/')
            .toLowerCase(),
        )
        .toSorted(),
    ]);
    const bound = (id: string) =>
      [...new Set(keybindings.filter(({ command }) => command === id).map(({ key }) => key))].toSorted();
    assert.deepEqual(
      documented.toSorted(),
      commands.map(({ command, title }) => [short(command), title, bound(command)]).toSorted(),
    );
  });

  it('has each setting on the settings page with its default, and describes settings and colours', () => {
    const settings = Object.entries<{ default: unknown; description: string }>(configuration.properties);
    assert.deepEqual(
      rows(page('settings.md')).map(([name, value]) => [name, value.trim()]),
      settings.map(([id, setting]) => [short(id), `\`${JSON.stringify(setting.default).replaceAll('"', '')}\``]),
    );
    for (const { description } of [...settings.map(([, setting]) => setting), ...colors]) assert.ok(description);
  });

  it('keeps the released API', () => {
    for (const name of [
      'parse',
      'merge',
      'suggest',
      'review',
      'state',
      'onDidLock',
      'onDidUnlock',
      'onDidChangeSlide',
    ]) {
      assert.equal(typeof extension.exports[name], 'function', name);
    }
  });

  it('leaves the `type` command to others', () => {
    assert.doesNotThrow(() => vscode.commands.registerCommand('type', () => {}).dispose());
  });

  it("turns off the built-in extension's lenses and colours", () => {
    const builtIn = vscode.workspace.getConfiguration('merge-conflict');
    assert.deepEqual([builtIn.get('codeLens.enabled'), builtIn.get('decorators.enabled')], [false, false]);
  });
});
