import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { root } from './project.mjs';

function resolveImport(file, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  return ['.ts', '/index.ts'].map((ending) => join(dirname(file), specifier + ending)).find(existsSync);
}

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const specifiers = [...readFileSync(file, 'utf8').matchAll(/ from '(\.[^']*)';$/gm)];
    importsByFile.set(
      file,
      specifiers.flatMap(([, specifier]) => resolveImport(file, specifier) ?? []),
    );
  }
  return importsByFile.get(file);
}

function reaches(from, to) {
  const reached = new Set([from]);
  for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
  return reached.has(to);
}

/** An ESLint rule: a file lies in one of the folders, imports from no later one, and is in no circle. Types count too. */
export function oneWayImports(folders) {
  const positionOf = (file) =>
    folders.findIndex((it) => relative(root, file).replaceAll(sep, '/').startsWith(`${it}/`));
  return {
    create(context) {
      const own = positionOf(context.filename);
      const check = ({ source }) => {
        const target = source && resolveImport(context.filename, source.value);
        if (!target) return;
        const position = positionOf(target);
        if (position < 0 || position > own) {
          context.report({ node: source, message: `Imports point one way: ${folders.toReversed().join(' → ')}.` });
        } else if (reaches(target, context.filename)) {
          context.report({ node: source, message: 'This import closes a circle.' });
        }
      };
      return {
        Program: (node) =>
          own < 0 && context.report({ node, message: `Put this file in one of: ${folders.join(', ')}.` }),
        'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': check,
      };
    },
  };
}
