import { cpSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { buildExtension } from '../../scripts/lib/bundle.mjs';
import { temporaryFolder } from '../../scripts/lib/cleanup.mjs';
import { runInExtensionHost } from '../../scripts/lib/extension-host.mjs';
import { readJson, root, writeFiles } from '../../scripts/lib/project.mjs';
import { main } from '../../scripts/lib/terminal.mjs';
import { packExtension } from '../../scripts/lib/vsix.mjs';
import { makeRepository, TestRepository } from '../support/repositories';
import { measureCore } from './speed/core';
import { atMost, median, printLimit, printRow } from './speed/measure';

const inHost = (job: string, options = {}) =>
  runInExtensionHost({ entry: join(__dirname, 'speed/host.ts'), env: { CONFLICT_SLIDES_JOB: job }, ...options });

async function editing() {
  const ours = await inHost('ours');
  const builtIn = await inHost('builtIn', { extension: null });
  for (const size of ['small', 'large']) {
    const bare: [string, number] = ['bare edit', ours[size].bare];
    printRow(`show a slide, ${size}`, ours[size].slide, bare, ...atMost(1.5));
    printRow("a lock's first, which stores the original", ours[size].first, bare, ...atMost(1.5));
  }
  printRow(
    'accept and lock the next, large',
    ours.accept,
    ['built-in', builtIn.accept],
    'faster',
    (ratio) => ratio < 1,
  );
  printRow('`resolveAll`, large', ours.all, ['built-in', builtIn.all], '5× faster', (ratio) => ratio <= 1 / 5);
  printRow('our work on a keystroke, large', ours.large.keystroke, ['small', ours.small.keystroke], ...atMost(2));
  const drawing = ours.lens + ours.drawing;
  printRow(
    'lenses and decorations, large',
    drawing,
    ["built-in's lenses", builtIn.lens],
    '3× faster',
    (ratio) => ratio <= 1 / 3,
  );
  const without = `without us: ${builtIn.memory.toFixed(1)} MB`;
  printLimit(
    'heap growth after 200 files',
    ours.memory,
    'MB',
    'within 1 MB of that',
    ours.memory < builtIn.memory + 1,
    without,
  );
}

async function activation() {
  const manifest = { ...readJson(join(root, 'package.json')), activationEvents: [] };
  const [full, empty] = [temporaryFolder('full'), temporaryFolder('empty')];
  cpSync(join(root, 'dist'), join(full, 'dist'), { recursive: true });
  writeFiles(full, { 'package.json': JSON.stringify(manifest) });
  writeFiles(empty, {
    'package.json': JSON.stringify({ ...manifest, contributes: {} }),
    'dist/extension.js': 'exports.activate = () => {};',
  });
  const runs = { [full]: [], [empty]: [] };
  for (const extension of [full, empty, full, empty, full, empty]) {
    const { root: folder } = new TestRepository('git', { folder: temporaryFolder('clean') });
    runs[extension].push(await inHost('activation', { extension, folder }));
  }
  const [ours, floor] = [full, empty].map((extension) => median(runs[extension].map((run) => run.activation)));
  printLimit(
    'activation',
    ours,
    'ms',
    'under 30 ms more',
    ours - floor < 30,
    `empty extension: ${floor.toFixed(1)} ms`,
  );
  const subprocesses = Math.max(...runs[full].map((run) => run.subprocesses));
  printLimit('in a clean repository, with a file open', subprocesses, 'subprocesses', 'none', subprocesses === 0);
  const scans = Math.max(...runs[full].map((run) => run.scans));
  printLimit('a file without markers, opened, edited and saved', scans, 'scan', 'one', scans === 1);
}

async function crowds() {
  const part = (index: number, value: string) =>
    `name ${index}\nvalue ${index} = ${value}\n` + `text ${index}\n`.repeat(5);
  const version = (value: string) => ({
    ...Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`files/${index}.txt`, part(index, value)])),
    'many.txt': Array.from({ length: 10_000 }, (_, index) => part(index, value)).join(''),
  });
  const scenario = { base: version('base'), ours: version('ours'), theirs: version('theirs') };
  const { root: folder } = makeRepository({ ...scenario, folder: temporaryFolder('crowd') });
  const { view, file } = await inHost('crowds', { folder });
  for (const [name, { longestOwn, longest }] of Object.entries({
    '1,000 files in the view': view,
    '10,000 conflicts': file,
  })) {
    const whole = `with VS Code's own work: ${Math.round(longest)} ms`;
    printLimit(`longest block, ${name}`, longestOwn, 'ms', 'at most 100 ms', longestOwn <= 100, whole);
  }
}

async function size() {
  const kilobytes = statSync(await packExtension()).size / 1000;
  printLimit('the .vsix', kilobytes, 'kB', 'under 1 MB', kilobytes < 1000);
}

main(async () => {
  const parts = { core: measureCore, editing, activation, crowds, size };
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  if (!chosen.every((name) => Object.hasOwn(parts, name)))
    throw new Error(`The parts are: ${Object.keys(parts).join(', ')}.`);
  await buildExtension();
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Work | Ours | Beside | Ratio | Target | |\n|---|---|---|---|---|---|');
  for (const name of chosen) await parts[name]();
});
