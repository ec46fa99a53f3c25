import { build } from 'esbuild';
import { SourceMap } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { readJson, root } from './project.mjs';

const quote = (path) => JSON.stringify(resolve(root, path));

/** Bundles an entry file, and the files it may load, into the one module that VS Code takes as its tests. */
export async function bundleForHost(entry, files, folder) {
  const loaders = files.map((file) => `${quote(file)}: () => require(${quote(file)})`);
  const contents = `
    const { report } = require(${quote('scripts/host/report.mjs')});
    exports.run = () => report((files) => require(${quote(entry)}).run(files), { ${loaders.join(', ')} });`;
  const bundle = join(folder, 'host-bundle.js');
  await build({
    stdin: { contents, resolveDir: root },
    outfile: bundle,
    bundle: true,
    platform: 'node',
    packages: 'external',
    inject: [join(root, 'scripts/host/console.mjs')],
    sourcemap: true,
    logLevel: 'silent',
  });

  // The extension host formats stacks itself, without source maps.
  const map = new SourceMap(readJson(`${bundle}.map`));
  const withSourceLines = (text) =>
    text.replace(/(?<=[\s(])[^\s(]{0,500}host-bundle\.js:(\d+):(\d+)/g, (place, line, column) => {
      const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
      if (!originalSource) return place;
      return `${relative(root, resolve(folder, originalSource))}:${originalLine + 1}:${originalColumn + 1}`;
    });
  return { bundle, withSourceLines };
}
