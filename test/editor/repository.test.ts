import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { settingsFile, twoWay } from '../support/conflicts';
import { AUTHOR, type Scenario } from '../support/repositories';
import {
  api,
  configure,
  editFromElsewhere,
  hoverText,
  lenses,
  lensTitles,
  moveTo,
  openIn,
  repository,
  run,
  says,
  show,
  tabs,
  text,
  until,
  useEditor,
} from './support';

/** Merges three versions of one file, and opens it. */
async function openMerged(versions: (string | Buffer)[], scenario: Partial<Scenario> = {}, name = 'a.txt') {
  const [base, ours, theirs] = versions.map((version) => ({ [name]: version }));
  const repo = repository({ ours, theirs, ...scenario, base: { ...scenario.base, ...base } });
  return { repo, document: await openIn(repo, name) };
}

const VALUES = [settingsFile(1, 10), settingsFile(2, 20), settingsFile(3, 30)];

describe("the repository's versions", () => {
  useEditor();

  for (const system of ['git', 'hg', 'svn'] as const) {
    it(`gives the base and the commits in ${system}, after other conflicts were resolved`, async () => {
      await openMerged(VALUES, { system }, '-é [x] *.txt');
      assert.match(await hoverText(1), new RegExp(`theirs 1 — ${AUTHOR} · \\d{4}-\\d\\d-\\d\\d`));
      await show('ours theirs');
      await run('acceptAndNext');
      await show('base');
      assert.deepEqual(api().state().lines, ['value = 10']);
    });
  }

  it('adds the base to the lenses, to bulk commands and to rewritten markers', async () => {
    await openMerged(VALUES);
    await until(async () => (await lensTitles(1)).includes('base'));
    moveTo(1);
    await run('rewrite', { style: 'diff3' });
    assert.deepEqual(
      api()
        .parse(text())
        .map(({ base }) => base),
      [['value = 1'], null],
    );
    await run('resolveAll', { content: 'base' });
    assert.equal(text(), VALUES[0]);
  });

  it('decodes the versions as the document is decoded, under autocrlf', async () => {
    await configure('files.encoding', 'windows1252');
    const versions = ['é', 'ö', 'ü'].map((value) => Buffer.from(settingsFile(value), 'latin1'));
    await openMerged(versions, { config: { 'core.autocrlf': 'true', 'core.safecrlf': 'false' } });
    await show('base');
    assert.equal(text(), settingsFile('é').replaceAll('\n', '\r\n'));
  });

  it('settles an ambiguous separator', async () => {
    await openMerged(['a\nold\nz\n', 'a\nInstall\n=======\no\nz\n', 'a\nt\nz\n']);
    await run('resolveAll', { content: 'ours' });
    assert.equal(text(), 'a\nInstall\n=======\no\nz\n');
  });

  it('counts only markers of the width that the repository sets', async () => {
    const versions = [1, 2, 3].map((value) => twoWay('quoted\n', 'too\n') + settingsFile(value));
    await openMerged(versions, { base: { '.gitattributes': '* conflict-marker-size=15\n' } });
    await run('resolveAll', { content: 'theirs' });
    assert.equal(text(), versions[2]);
  });

  it('leaves out a final newline that no version had', async () => {
    await openMerged(['a\n1', 'a\n2', 'a\n3']);
    await show('theirs');
    await run('accept');
    assert.equal(text(), 'a\n3');
  });

  it("does not pass off zdiff3's wide base as exact", async () => {
    await openMerged(['a\nold\n', 'a\nA\nfixed\n', 'a\nB\nfixed\n'], { config: { 'merge.conflictStyle': 'zdiff3' } });
    await show('base');
    assert.match((await lensTitles(1)).join(), /base is not exact/);
  });

  for (const operation of ['rebase', 'stash'] as const) {
    it(`says that theirs is the user's work in a ${operation}`, async () => {
      await openMerged(VALUES, { operation });
      await show('base');
      await show('theirs');
      assert.match((await lensTitles(1)).join(), /theirs \(.*your work\)/);
    });
  }

  for (const system of ['git', 'hg'] as const) {
    it(`leads the deck with the winning bid of a criss-cross in ${system}`, async () => {
      const file = (value: number) => ({ 'a.txt': settingsFile(value) });
      const scenario = { base: file(1), ancestors: [file(2), file(3)], ours: { 'b.txt': 'b\n' }, theirs: file(4) };
      // Mercurial would pick an ancestor by its hash, and only against revision 1 is there a conflict.
      const config = system === 'hg' ? { 'merge.preferancestor': '1' } : {};
      await openIn(repository({ system, operation: 'criss-cross', config, ...scenario } as Scenario), 'a.txt');
      assert.match(await hoverText(1), /only theirs changed it.*which favour theirs/s);
      await run('nextSlide');
      assert.deepEqual(api().state().lines, ['value = 4']);
    });
  }

  it('brings back a resolved conflict, even once staged, and leaves the rest alone', async () => {
    const { document } = await openMerged(VALUES);
    await run('resolveAll', { content: 'theirs' });
    await editFromElsewhere(document, [0, 0, 0, 0], 'mine\n');
    await run('markResolved');
    moveTo(7);
    await run('bringBack');
    const { ours, base, theirs } = api().state().conflict;
    assert.deepEqual([ours, base, theirs], [['value = 20'], ['value = 10'], ['value = 30']]);
    await show('ours');
    assert.equal(text(), `mine\n${settingsFile(3, 20)}`);
  });
});

describe('a whole merge', () => {
  useEditor();
  const files = (value: number) => ({ 'a.txt': settingsFile(value), 'b/c.txt': settingsFile(value, value) });
  const merge = (system: Scenario['system']) =>
    repository({ system, base: files(1), ours: files(2), theirs: files(3) });
  const UNRESOLVED = {
    git: (repo) => repo.run('diff', '--name-only', '--diff-filter=U').match(/.+/g) ?? [],
    hg: (repo) => repo.run('resolve', '--list').match(/(?<=^U ).+/gm) ?? [],
    svn: (repo) => repo.run('status').match(/(?<=^C +)\S+/gm) ?? [],
  };

  for (const system of ['git', 'hg', 'svn'] as const) {
    it(`goes from file to file and marks them resolved in ${system}`, async () => {
      await configure('conflictSlides.markResolved', 'always');
      const repo = merge(system);
      await openIn(repo, 'b/c.txt');
      for (let conflict = 0; conflict < 3; conflict++) {
        await show('theirs');
        await run('acceptAndNext');
      }
      assert.deepEqual(
        [UNRESOLVED[system](repo), repo.read('a.txt'), repo.read('b/c.txt')],
        [[], ...Object.values(files(3))],
      );
    });
  }

  it("reads the next file, without showing it, while a file's last conflict is locked", async () => {
    const repo = merge('git');
    const document = await openIn(repo, 'a.txt');
    await run('lock');
    const next = await until(() => vscode.workspace.textDocuments.find((it) => it.fileName === repo.path('b/c.txt')));
    // Only the repository knows the base of these markers.
    await until(async () => (await lenses(next)).some(({ command }) => command.title === 'base'));
    assert.deepEqual([api().state().uri, tabs().length], [document.uri, 1]);
  });

  it('stays in the file, and marks nothing, when told so', async () => {
    await configure('conflictSlides.continueToNextFile', false);
    const repo = merge('git');
    const document = await openIn(repo, 'a.txt');
    await show('ours');
    await run('acceptAndNext');
    assert.deepEqual([api().state(), document.isDirty, UNRESOLVED.git(repo).length], [undefined, true, 2]);
    await run('lock');
    assert.equal(api().state().uri.fsPath, repo.path('b/c.txt'));
  });

  it('marks a file resolved only without markers or an unaccepted slide, and saves it first', async () => {
    const repo = merge('git');
    await openIn(repo, 'a.txt');
    await says(/a.txt still has a conflict at line 2/, 'markResolved');
    await show('theirs');
    await says(/a.txt has a slide at line 2 that has not been accepted/, 'markResolved');
    assert.deepEqual(UNRESOLVED.git(repo), ['a.txt', 'b/c.txt']);
    await run('accept');
    await run('markResolved');
    assert.equal(repo.run('show', ':0:a.txt'), settingsFile(3));
  });

  it('keeps either version of a binary file', async () => {
    const [base, ours, theirs] = [1, 2, 3].map((byte) => ({ 'logo.bin': Buffer.from([0, byte]) }));
    const repo = repository({ base, ours, theirs });
    await run('keepVersion', { uri: vscode.Uri.file(repo.path('logo.bin')), side: 'theirs' });
    assert.deepEqual([repo.read('logo.bin'), UNRESOLVED.git(repo)], ['\0\x03', []]);
  });

  it('locks the first conflict of a file that opens, when told so', async () => {
    await configure('conflictSlides.lockOnOpen', true);
    await openIn(merge('git'), 'b/c.txt');
    await until(() => api().state()?.startLine === 1);
  });
});
