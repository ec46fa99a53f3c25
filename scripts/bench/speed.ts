import { cpSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { makeRepository, TestRepository } from '../../test/support/repositories';
import { buildExtension } from '../lib/bundle.mjs';
import { temporaryFolder } from '../lib/cleanup.mjs';
import { runInExtensionHost } from '../lib/extension-host.mjs';
import { LEAN_SETTINGS } from '../lib/lean.mjs';
import { readJson, root, writeFiles } from '../lib/project.mjs';
import { main } from '../lib/terminal.mjs';
import { packExtension } from '../lib/vsix.mjs';
import { measureCore } from './speed/core';
import type { Figures, Job } from './speed/host';
import { median, printHeading, printRow } from './speed/measure';
import {
  LARGE,
  MEMORY_FILES,
  MERGE_FOLDERS,
  mergedFile,
  mergedNames,
  SMALL,
  SLIDES_VIEW,
  versionOf,
} from './speed/texts';

const manifest = readJson(join(root, 'package.json'));

// Comparing a large file with the index at each edit would keep one core busy, whichever extension is measured.
const settings = { ...LEAN_SETTINGS, 'scm.diffDecorations': 'none' };

/** Runs jobs one after another in one window. `extension` is a folder, or null for a window without ours. */
function inHost<J extends Job>(
  jobs: J[],
  folder: string,
  extension: string | null = root,
  builtIn = {},
): Promise<Pick<Figures, J>> {
  const env = { CONFLICT_SLIDES_JOBS: jobs.join(), CONFLICT_SLIDES_BUILT_IN: JSON.stringify(builtIn) };
  return runInExtensionHost({ entry: join(__dirname, 'speed/host.ts'), env, folder, extension, settings });
}

/** The folder of a git repository that is stopped in the merge of these files. */
function merged(files: (side: string) => Record<string, string>, folder = temporaryFolder('merge')): string {
  const [base, ours, theirs] = ['base', 'ours', 'theirs'].map(files);
  return makeRepository({ base, ours, theirs, folder }).root;
}

const EDITING = ['slide', 'keystroke', 'view', 'accept', 'lenses', 'resolveAll'] as const;
const COMPARED = ['accept', 'lenses', 'resolveAll', 'memory'] as const;
type Row = (typeof EDITING)[number] | 'memory';

async function editing(rows: Row[], withBuiltIn: boolean): Promise<void> {
  const views = Object.values<{ id: string }[]>(manifest.contributes.views).flat();
  if (rows.includes('view') && !views.some(({ id }) => id === SLIDES_VIEW)) {
    throw new Error(`The row "view" needs the view ${SLIDES_VIEW}, which package.json does not contribute.`);
  }
  const folder = merged((side) => {
    const small = versionOf(SMALL, side);
    const copies = Array.from({ length: rows.includes('memory') ? MEMORY_FILES : 0 }, (_, at) => [`${at}.txt`, small]);
    return { 'small.txt': small, 'large.txt': versionOf(LARGE, side), ...Object.fromEntries(copies) };
  });
  const compared = withBuiltIn ? COMPARED.filter((row) => rows.includes(row)) : [];
  await inHost(rows, folder, root, compared.length > 0 ? await inHost(compared, folder, null) : {});
}

async function activation(): Promise<void> {
  const inactive = { ...manifest, activationEvents: [] };
  const [full, empty] = [temporaryFolder('full'), temporaryFolder('empty')];
  cpSync(join(root, 'dist'), join(full, 'dist'), { recursive: true });
  writeFiles(full, { 'package.json': JSON.stringify(inactive) });
  writeFiles(empty, {
    'package.json': JSON.stringify({ ...inactive, contributes: {} }),
    'dist/extension.js': 'exports.activate = () => {};',
  });
  const runs: Record<string, Figures['activation'][]> = { [full]: [], [empty]: [] };
  for (const extension of [full, empty, full, empty, full, empty]) {
    const { root: folder } = new TestRepository('git', { folder: temporaryFolder('clean') });
    runs[extension].push((await inHost(['activation'], folder, extension)).activation);
  }
  const [ours, floor] = [full, empty].map((extension) => median(runs[extension].map((run) => run.elapsed)));
  const most = (count: 'subprocesses' | 'scans') => Math.max(...runs[full].map((run) => run[count]));
  printRow('activation', ours, 'ms', ['empty extension', floor]);
  printRow('subprocesses in a clean repository, with a file open', most('subprocesses'));
  printRow('scans of a file without markers, opened, edited and saved', most('scans'));
}

async function crowds(): Promise<void> {
  const part = (index: number, side: string) =>
    `name ${index}\nvalue ${index} = ${side}\n` + `text ${index}\n`.repeat(5);
  const folder = merged((side) => ({
    ...Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`files/${index}.txt`, part(index, side)])),
    'many.txt': Array.from({ length: 10_000 }, (_, index) => part(index, side)).join(''),
  }));
  const { view, file } = (await inHost(['crowds'], folder)).crowds;
  printRow('longest block, 1,000 files in the view', view.longestOwn, 'ms', ['by anyone', view.longest]);
  printRow('longest block, 10,000 conflicts', file.longestOwn, 'ms', ['by anyone', file.longest]);
}

async function wholeMerge(count: 30 | 300): Promise<void> {
  const workspace = temporaryFolder('merges');
  for (const kind of MERGE_FOLDERS) {
    const version = (side: string) =>
      mergedNames(count).map((name, index) => [name, (kind === 'binary' ? '\0' : '') + mergedFile(index, side)]);
    merged((side) => Object.fromEntries(version(side)), join(workspace, `${kind}-${count}`));
  }
  await inHost([`files${count}`], workspace);
}

async function size(): Promise<void> {
  printRow('the .vsix', statSync(await packExtension()).size / 1000, 'kB');
}

main(async () => {
  const { values, positionals } = parseArgs({ options: { 'built-in': { type: 'boolean' } }, allowPositionals: true });
  const rows: Row[] = [...EDITING, 'memory'];
  const others = { files30: () => wholeMerge(30), files300: () => wholeMerge(300), activation, crowds, size };
  const names = ['core', ...rows, ...Object.keys(others)];
  const all = positionals.length === 0;
  const chosen = all ? names : positionals.flatMap((name) => (name === 'editing' ? EDITING : name));
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) throw new Error(`"${unknown}" is none of: editing, ${names.join(', ')}.`);

  await buildExtension();
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
  printHeading();
  if (chosen.includes('core')) await measureCore();
  const chosenRows = rows.filter((row) => chosen.includes(row));
  if (chosenRows.length > 0) await editing(chosenRows, all || values['built-in'] === true);
  for (const [name, measure] of Object.entries(others)) if (chosen.includes(name)) await measure();
});
