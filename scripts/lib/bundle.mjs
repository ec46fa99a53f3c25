import { build } from 'esbuild';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root } from './project.mjs';

function licenceNotice(name) {
  return `The bundle includes the package "${name}":\n\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'))}`;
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

/** Writes dist/: the extension as one file, the licences of the packages in it, and the API's types. */
export async function buildExtension() {
  await build({
    absWorkingDir: root,
    entryPoints: ['src/extension.ts'],
    outfile: 'dist/extension.js',
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    plugins: [oneVscodeImport],
    logLevel: 'silent',
  });
  const bundled = Object.keys(readJson(join(root, 'package.json')).dependencies);
  writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), bundled.map(licenceNotice).join('\n'));
  const types = join(root, 'src/api.d.ts');
  if (existsSync(types)) copyFileSync(types, join(root, 'dist/api.d.ts'));
}
