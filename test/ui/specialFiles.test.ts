import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { demoFiles } from '../../scripts/demo/files.mjs';
import { codeCell, nbdimeConflict, notebookText, sourcesIn } from '../support/notebooks';
import { makeLfsRepository, makeRepository, TestRepository } from '../support/repositories';
import { told } from './slidesView';
import { quickPickRow, status, useWorkbench } from './suite';
import { until, untilEqual, type Window } from './workbench';

/** The notebook editor's first start, and npm. */
const SLOW_MS = 60_000;

function image(width: number, shade: number) {
  const png = new PNG({ width, height: 300 });
  png.data.fill(shade);
  return PNG.sync.write(png);
}

const details = async (window: Window) => (await window.quickPickRows()).map(({ detail }) => detail).join('\n');

describe('files that are not merged by lines', () => {
  const { reuse } = useWorkbench();
  let repository: TestRepository;
  afterEach(() => repository?.remove());

  it("takes the demo's notebook and lock file by keys alone", async () => {
    const window = await reuse({ settings: { 'conflictSlides.slidesView': 'onLock' } });
    const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((version) =>
      Object.fromEntries(Object.entries<string>(demoFiles(version)).filter(([name]) => !/^(src|CHANGELOG)/.test(name))),
    );
    repository = makeRepository({ folder: window.folder, base, ours, theirs });
    await window.openFile('package.json');
    await status(window, /^2 conflicts$/);
    await window.press('Alt+m', 't', 'Enter', 'a', 'Enter');
    await until(() => told(window, /by cell, with 2 conflicts/), SLOW_MS);
    await status(window, /^conflict 1\/2/);
    await window.press('t', 'Enter');
    await status(window, /^conflict 2\/2/);
    await window.press('Space');
    await status(window, /^conflict 2\/2 · .*1\/\d/);
    await window.press('b', 'Enter');
    await status(window, /Press Enter to save and mark 2 files resolved/);
    await window.press('Enter');
    await untilEqual(async () => (await details(window)).split(' --')[0], 'npm install');
    await window.press('Enter');
    await until(
      async () => (await window.statusBar()).some((text) => /Press Enter to save and mark 1 file/.test(text)),
      SLOW_MS,
    );
    await told(window, /Against ours: \+ dates 1\.0\.0\. Against theirs: \+ money 1\.0\.0\./);
    await window.press('Enter');
    await told(window, /All conflicts are resolved/);
    const [title, , recent, best] = sourcesIn(repository.run('show', ':0:stats/sales.ipynb'));
    assert.deepEqual(
      [title, recent, best],
      ['# Sales with coupons', 'recent = orders[-7:]\nprint(sum(recent))', 'print(max(orders))'],
    );
  });

  it("merges by cell what nbdime has marked, and marks it with Enter in the notebook's editor", async () => {
    const window = await reuse();
    const [first, our, their] = ['first', 'ours', 'theirs'].map((name) => codeCell(name, `${name}()`));
    const [base, ours, theirs] = [[first], [first, our], [first, their]].map((cells) => ({
      'a.ipynb': notebookText(cells),
      'notes.txt': `${cells.at(-1).id}\n`,
      '.gitattributes': '*.ipynb merge=nbdime\n',
    }));
    const written = join(window.folder, '.git', 'written');
    const config = { 'merge.nbdime.driver': `cp '${written}' %A; false` };
    mkdirSync(dirname(written), { recursive: true });
    writeFileSync(written, notebookText([first, ...nbdimeConflict([our], [their])]));
    repository = makeRepository({ folder: window.folder, base, ours, theirs, config });
    // The repository is in a folder below the workspace's, where it is found through a text file with markers.
    await window.openFile('notes.txt');
    await status(window, /^1 conflict$/);
    await window.runCommand('View: Close All Editors');
    await status(window, /^2 conflicts in other files/);
    repository.run('checkout', 'HEAD', 'notes.txt');
    await status(window, /^1 conflict in other files/);
    await window.press('Control+p');
    await window.type(repository.path('a.ipynb'));
    await window.pick('a.ipynb');
    await window.page
      .locator('.notebook-editor .cell-editor-container .view-line')
      .first()
      .waitFor({ timeout: SLOW_MS });
    await window.press('Alt+m');
    await status(window, /Press Enter to save and mark 1 file/);
    await window.press('Enter');
    await until(() => repository.run('ls-files', '--unmerged') === '');
    assert.deepEqual(sourcesIn(repository.run('show', ':0:a.ipynb')), ['first()', 'ours()', 'theirs()']);
  });

  it('shows what a choice between whole files is about', async () => {
    const window = await reuse();
    const lines = Array.from({ length: 20 }, (_, index) => `line number ${index}\n`).join('');
    const others = lines.replaceAll('line', 'another').repeat(3);
    repository = makeLfsRepository({
      folder: window.folder,
      base: { 'a.png': image(100, 90), 'b.txt': lines, 'c.txt': 'c\n', 'd.txt': '1\n' },
      ours: { 'a.png': image(200, 160), 'b.txt': `${lines}the new line\n`, 'd.txt': '2\n' },
      theirs: { 'a.png': image(300, 230), 'b.txt': null, 'c.txt': `c\n${others}${lines}`, 'd.txt': '3\n' },
    });
    const module = new TestRepository('git', { folder: repository.path('module') });
    const ids = ['Older', 'Newer'].map(
      (subject) => (module.commit({}, subject), module.run('rev-parse', 'HEAD').trim()),
    );
    const stages = ids.map((id, index) => `160000 ${id} ${index + 2}\tmodule\n`).join('');
    execFileSync('git', ['update-index', '--index-info'], { cwd: repository.root, input: stages });

    await window.openFile('d.txt');
    await status(window, /^1 conflict$/);
    await window.press('Alt+m', 't', 'Enter');
    await status(window, /Press Enter/);
    await window.press('Enter');
    await quickPickRow(window, /^Keep theirs/);
    assert.match(await details(window), /^\d+ bytes · \w{8} ours 1 · Test Author.*\n\d+ bytes · \w{8} theirs 1/);
    const widths = () =>
      Promise.all(
        window.page
          .frames()
          .map((frame) =>
            frame.locator('body.image img, body.container img').evaluateAll((all) => all.map((it) => it.naturalWidth)),
          ),
      );
    await untilEqual(async () => (await widths()).flat().sort(), [200, 300]);
    await window.press('ArrowDown', 'Enter');

    await quickPickRow(window, /^Open .*c\.txt/);
    assert.match(await details(window), /Its content moved to .*c\.txt/);
    assert.equal((await window.activeTab()).name, 'base ↔ ours (b.txt)');
    await until(async () => (await window.text()).includes('the new line'));
    await window.press('Enter');

    await quickPickRow(window, /^Keep theirs .*suggested: it contains the other commit/);
    assert.match(await details(window), /^\w{8} Newer.*\n\w{8} Older/);
    await window.press('Enter');
    await told(window, /All conflicts are resolved/);
    assert.equal(await window.page.locator('.editor-group-container .tab').count(), 1);
    assert.equal(repository.run('rev-parse', ':0:module').trim(), ids[1]);
    assert.deepEqual(readFileSync(repository.path('a.png')), image(300, 230));
    module.remove();
  });

  it('gives a generated file its conflict back if the window closes while its tool runs', async () => {
    const window = await reuse({ settings: { 'conflictSlides.generatedFiles': { '**/made.txt': 'sleep 60' } } });
    const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((side) => ({ 'made.txt': `${side}\n` }));
    repository = makeRepository({ folder: window.folder, base, ours, theirs });
    const conflicted = repository.read('made.txt');
    await window.openFile('made.txt');
    await window.clickLens(/regenerate/);
    await window.pick('Regenerate from theirs');
    await untilEqual(() => repository.read('made.txt'), 'theirs\n');
    await window.page.reload();
    await untilEqual(() => repository.read('made.txt'), conflicted);
    await window.ready();
  });
});
