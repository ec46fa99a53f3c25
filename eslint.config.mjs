import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';
import { oneWayImports } from './scripts/lib/one-way-imports.mjs';

// Each folder may import only from those before it.
const ORDER = [
  ...['markers', 'merge', 'formats', 'slides', 'review', 'lock', 'vcs', 'jobs', 'cli'].map((name) => `src/${name}`),
  ...['platform', 'documents', 'lock', 'workspace', 'views', 'commands'].map((name) => `src/editor/${name}`),
];

const GATE_MESSAGE = 'Files are saved, marked resolved, replaced and deleted only in workspace/gate.';
const GATE_ONLY = [
  'CallExpression[callee.property.name="save"][arguments.length=0]',
  'CallExpression[callee.property.name=/^(saveAll|markResolved|writeFile|deleteFile)$/]',
  'CallExpression[callee.name=/^writeFile(Sync)?$/]',
  'CallExpression[callee.property.name="keep"][arguments.length=2]',
  'Literal[value=/^workbench.action.files.save/]',
];

const notVscode = { name: 'vscode', message: 'Only src/editor talks to VS Code.' };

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
  {
    files: ['src/*/**/*.ts'],
    plugins: { project: { rules: { 'one-way-imports': oneWayImports(ORDER) } } },
    rules: { 'project/one-way-imports': 'error' },
  },
  {
    files: ['src/editor/**'],
    // storage.ts writes only the extension's own files.
    ignores: ['src/editor/workspace/gate/**', 'src/editor/platform/storage.ts'],
    rules: { 'no-restricted-syntax': ['error', ...GATE_ONLY.map((selector) => ({ selector, message: GATE_MESSAGE }))] },
  },
  {
    files: ['src/editor/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['**/cli/*'], message: 'Share it through src/jobs.' }] },
      ],
    },
  },
  { files: ['src/{vcs,jobs,cli}/**'], rules: { 'no-restricted-imports': ['error', notVscode] } },
  {
    files: ['src/{markers,merge,formats,slides,review,lock}/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { paths: [notVscode, ...builtinModules], patterns: [{ group: ['node:*'], message: 'The core does no I/O.' }] },
      ],
      'no-restricted-globals': ['error', 'Buffer', 'process', 'require'],
    },
  },
);
