import assert from 'node:assert/strict';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import * as vscode from 'vscode';
import { settingsFile } from '../support/conflicts';
import { needs } from '../support/needs';
import {
  api,
  configure,
  editFromElsewhere,
  execute,
  lensTitles,
  merge,
  messages,
  openIn,
  run,
  says,
  show,
  staged,
  until,
  useEditor,
} from './support';

/** Takes the first row of the list that `command` opens, and waits until it has settled. */
async function agree(command: Thenable<unknown>) {
  let settled = false;
  void command.then(() => (settled = true));
  await until(() => execute('workbench.action.acceptSelectedQuickOpenItem').then(() => settled), 60_000);
}
const said = (pattern: RegExp) => assert.match(messages().join('\n'), pattern);
const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;

describe('regenerating', function () {
  this.timeout(120_000);
  useEditor();

  it('comes last in a merge, waits for the manifest, and keeps the versions that each side locked', async () => {
    // Offline, npm can know these packages only from the two sides of the lock file.
    const root = (...names: string[]) => ({
      name: 'app',
      dependencies: Object.fromEntries(names.map((name) => [name, '^1.0.0'])),
    });
    const lock = (name: string) =>
      json({
        name: 'app',
        lockfileVersion: 3,
        packages: { '': root(name), [`node_modules/${name}`]: { version: '1.2.3' } },
      });
    const names = ['common', 'by-ours', 'by-theirs'];
    const repo = merge({
      'app/.npmrc': names.map(() => 'offline=true\nupdate-notifier=false\n'),
      'app/package-lock.json': names.map(lock),
      'app/package.json': names.map((name) => json(root(name))),
    });
    const conflicted = repo.read('app/package-lock.json');
    const { uri } = await openIn(repo, 'app/package-lock.json');
    assert.deepEqual(await lensTitles(0), ['regenerate this file…']);
    await agree(run('regenerate'));
    said(/Nothing was regenerated: .*package\.json still has a conflict at line 4/);

    const manifest = await openIn(repo, 'app/package.json');
    await show('ours');
    await run('acceptAndNext');
    assert.equal(api().state(), undefined);
    said(/package-lock\.json comes last/);
    await editFromElsewhere(manifest, [0, 0, manifest.lineCount, 0], json(root('by-ours', 'by-theirs')));
    await agree(run('regenerate', { uri }));
    said(/Nothing was regenerated: .*package\.json has unsaved changes/);
    assert.equal(repo.read('app/package-lock.json'), conflicted);

    await run('finishMerge');
    await agree(until(() => messages().some((text) => /is regenerated|not regenerated/.test(text)), 60_000));
    said(/is regenerated\. Against ours: \+ by-theirs 1\.2\.3\. Against theirs: \+ by-ours 1\.2\.3\./);
    assert.equal(staged(repo, 'app/package-lock.json'), undefined);
    await says(/All conflicts are resolved/, 'finishMerge');
    assert.match(staged(repo, 'app/package-lock.json'), /node_modules\/by-ours.*node_modules\/by-theirs/s);
  });

  it('leaves the file as it was when the tool is missing, fails, leaves markers or is stopped', async () => {
    needs('sh');
    const commands = {
      '**/fails.gen': 'echo half > fails.gen; exit 3',
      '**/idle.gen': 'true',
      '**/slow.gen': 'echo half > slow.gen; touch started; sleep 100',
      '**/good.gen': `printf '%s\\n' "two words" > good.gen`,
    };
    await configure('conflictSlides.generatedFiles', commands);
    const names = ['fails.gen', 'idle.gen', 'slow.gen', 'good.gen', 'bun.lock'];
    const versions = [1, 2, 3].map((value) => settingsFile(value));
    const repo = merge(Object.fromEntries(names.map((name) => [`deep/${name}`, versions])));
    const conflicted = repo.read('deep/bun.lock');
    const file = (name: string) => ({ uri: vscode.Uri.file(repo.path(`deep/${name}`)) });

    const { PATH } = process.env;
    // The PATH keeps git and the shell, and loses any folder that has Bun.
    process.env.PATH = PATH.split(delimiter)
      .filter((folder) => !existsSync(join(folder, 'bun')))
      .join(delimiter);
    await agree(run('regenerate', file('bun.lock'))).finally(() => (process.env.PATH = PATH));
    said(/The program "bun" was not found/);
    await agree(run('regenerate', file('fails.gen')));
    said(/fails\.gen was not regenerated, and is as it was\. ".*" failed with exit code 3/);
    await agree(run('regenerate', file('idle.gen')));
    said(/idle\.gen was not regenerated, and is as it was\. The tool left conflict markers/);

    const slow = run('regenerate', file('slow.gen'));
    await agree(until(() => existsSync(repo.path('deep/started'))));
    await says(/slow\.gen is being regenerated/, 'markResolved', file('slow.gen'));
    vscode.tasks.taskExecutions.forEach((execution) => execution.terminate());
    await slow;
    said(/slow\.gen was not regenerated, and is as it was/);

    await agree(run('regenerate', file('good.gen')));
    await run('markResolved', file('good.gen'));
    assert.equal(staged(repo, 'deep/good.gen'), 'two words\n');
    assert.deepEqual(
      names.map((name) => repo.read(`deep/${name}`) === conflicted),
      [true, true, true, false, true],
    );
    vscode.window.terminals.forEach((terminal) => terminal.dispose());
  });

  it('waits for the sources, asks the tool for its version, and can undo what it did to a manifest', async () => {
    needs('sh');
    const versions = [1, 2, 3].map((value) => settingsFile(value));
    const repo = merge({ 'go.sum': versions, 'cmd/main.go': versions, 'poetry.lock': versions });
    const file = (name: string) => ({ uri: vscode.Uri.file(repo.path(name)) });
    // Stand-ins: the real tools run in the `newest` stage.
    const tools = {
      go: 'echo tidy | tee go.mod > go.sum; test ! -e fail',
      poetry: `[ $1 = --version ] && echo 'Poetry (version 1.8.0)' || echo "$@" > poetry.lock`,
    };
    mkdirSync(repo.path('.git/bin'));
    for (const [name, script] of Object.entries(tools))
      writeFileSync(repo.path(`.git/bin/${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const before = { 'go.mod': 'mine\n', 'go.sum': `${repo.read('go.sum')}by hand\n` };
    for (const [name, text] of Object.entries({ ...before, fail: '' })) writeFileSync(repo.path(name), text);
    const now = () => ({ 'go.mod': repo.read('go.mod'), 'go.sum': repo.read('go.sum') });
    const { PATH } = process.env;
    process.env.PATH = repo.path('.git/bin') + delimiter + PATH;
    try {
      await agree(run('regenerate', file('poetry.lock')));
      assert.equal(repo.read('poetry.lock'), 'lock --no-update\n');

      await agree(run('regenerate', file('go.sum')));
      said(/Nothing was regenerated: .*main\.go still has a conflict/);
      repo.run('checkout', 'HEAD', 'cmd/main.go');
      await until(() =>
        vscode.workspace.openTextDocument(file('cmd/main.go').uri).then((it) => it.getText() === versions[1]),
      );
      await agree(run('regenerate', file('go.sum')));
      said(/go\.sum was not regenerated, and is as it was/);
      assert.deepEqual(now(), before);

      rmSync(repo.path('fail'));
      await agree(run('regenerate', file('go.sum')));
      said(/The tool also changed .*go\.mod/);
      await agree(run('restoreDiscarded'));
      assert.deepEqual(now(), before);
    } finally {
      process.env.PATH = PATH;
      vscode.window.terminals.forEach((terminal) => terminal.dispose());
    }
  });
});
