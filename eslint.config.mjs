import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

// Each layer may import only from those before it.
const LAYERS = ['markers', 'merge', 'slides', 'lock', 'vcs', 'editor'];
const CORE = LAYERS.slice(0, 4);

function layerRules(layer, position) {
  const above = [...LAYERS.slice(position + 1).map((name) => `**/${name}/**`), '**/extension'];
  const patterns = [{ group: above, message: `Imports point one way: ${LAYERS.toReversed().join(' → ')}.` }];
  const paths = layer === 'editor' ? [] : ['vscode'];
  const rules = { 'no-restricted-imports': ['error', { paths, patterns }] };
  if (CORE.includes(layer)) {
    paths.push(...builtinModules);
    patterns.push({ group: ['node:*'], message: 'The core does no I/O.' });
    rules['no-restricted-globals'] = ['error', 'Buffer', 'process', 'require'];
  }
  return { files: [`src/${layer}/**`], rules };
}

export default defineConfig(
  { ignores: ['dist', 'out', '.vscode-test', 'test/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  LAYERS.map(layerRules),
);
