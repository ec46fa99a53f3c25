// What the tests leave out of VS Code, because it costs processor time and nothing checks it.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensureCodeServer } from './code-server-install.mjs';
import { readJson } from './project.mjs';

/** The built-in extensions with code that the tests meet. Those without code, such as languages and themes, all stay. */
const NEEDED = [
  'git',
  'git-base',
  'ipynb',
  'json-language-features',
  'markdown-language-features',
  'media-preview',
  'merge-conflict',
  'typescript-language-features',
];

export const LEAN_SETTINGS = {
  'breadcrumbs.enabled': false,
  'conflictSlides.slidesView': 'manual',
  'editor.cursorBlinking': 'solid',
  'editor.hideCursorInOverviewRuler': true,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'explorer.autoReveal': false,
  'workbench.localHistory.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.shadows': false,
};

/** Variables with which code-server leaves out the other built-in extensions. */
export async function leanEnvironment() {
  const folder = join((await ensureCodeServer()).vscode, 'extensions');
  const unneeded = readdirSync(folder)
    .map((name) => join(folder, name, 'package.json'))
    .filter(existsSync)
    .map(readJson)
    .filter(({ name, main, browser }) => (main || browser) && !NEEDED.includes(name));
  return { VSCODE_SKIP_BUILTIN_EXTENSIONS: unneeded.map(({ publisher, name }) => `${publisher}.${name}`).join() };
}
