import { build } from 'esbuild';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manualFiles } from './pages.mjs';
import { readJson, root, writeFiles } from './project.mjs';

const manifest = () => readJson(join(root, 'package.json'));

function licenceNotices() {
  const licence = (name) => readFileSync(join(root, 'node_modules', name, 'LICENSE'));
  const notice = (name) => `The bundle includes the package "${name}":\n\n${licence(name)}`;
  return Object.keys(manifest().dependencies).map(notice).join('\n');
}

// Left to itself, esbuild copies the whole `vscode` namespace for each file that imports it, which slows activation.
const oneVscodeImport = {
  name: 'one-vscode-import',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'shared' ? { path, external: true } : { path, namespace: 'shared' },
    );
    onLoad({ filter: /^vscode$/, namespace: 'shared' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

// The kinds of slide and the model are half of the code, and a window without conflicts never needs them.
const deckOnFirstUse = {
  name: 'deck-on-first-use',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/deck\.js$/ }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /[/\\]slides[/\\]deck\.ts$/ }, () => ({
      contents: "export const buildDeck = (...args) => require('./deck.js').buildDeck(...args);",
    }));
  },
};

function bundle(entry, outfile, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    logLevel: 'silent',
    ...options,
  });
}

/** Bundles the command line into one file, which is shipped alone and so carries its licences. */
export async function buildCommand(outfile = 'dist/cli.js') {
  await bundle('src/cli/main.ts', outfile, {
    banner: { js: '#!/usr/bin/env node' },
    footer: { js: `/*\n${licenceNotices()}*/` },
  });
}

/** Writes dist/: the extension's bundles, the licences of the packages in them, the API's types and the manual. */
export async function buildExtension() {
  await bundle('src/entry.ts', 'dist/extension.js', { plugins: [oneVscodeImport] });
  await bundle('src/extension.ts', 'dist/wiring.js', { plugins: [oneVscodeImport, deckOnFirstUse] });
  await bundle('src/slides/deck.ts', 'dist/deck.js');
  await bundle('src/vcs/worker.ts', 'dist/worker.js');
  const forBrowser = { platform: 'browser', target: 'esnext' };
  await bundle('src/editor/views/slides/page/main.ts', 'dist/page.js', forBrowser);
  await bundle('src/editor/views/slides/page/style.css', 'dist/page.css', forBrowser);
  writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), licenceNotices());
  copyFileSync(join(root, 'src/api.d.ts'), join(root, 'dist/api.d.ts'));
  rmSync(join(root, 'dist/manual'), { recursive: true, force: true });
  writeFiles(join(root, 'dist/manual'), manualFiles(manifest().repository));
}
