import js from '@eslint/js';
import { configs as lit } from 'eslint-plugin-lit';
import sorting from 'eslint-plugin-simple-import-sort';
import { configs as wc } from 'eslint-plugin-wc';
import globals from 'globals';
import ts from 'typescript-eslint';
import imports from './scripts/eslint-imports.js';

/** Imports point toward the start of this list only. */
const FLOORS = [
  'error.ts',
  'hints',
  'xml',
  'bytes',
  'protocol',
  'cache',
  'source',
  'adapters',
  'elements',
];

export default [
  { ignores: ['**/dist', 'storybook-static'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  ...ts.configs.recommended.map((config) => ({ ...config, files: ['**/*.ts', '**/*.tsx'] })),
  ...[...ts.configs.recommendedTypeChecked, lit['flat/recommended'], wc['flat/recommended']].map(
    (config) => ({ ...config, files: ['src/**/*.ts'] }),
  ),
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports, sorting },
    rules: {
      'imports/floors': ['error', ...FLOORS],
      'imports/no-circle': 'error',
      'sorting/imports': ['error', { groups: [['^\\u0000', '^@?\\w', '^\\.']] }],
      // Lit binds the methods that a template names as listeners.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  {
    files: ['src/elements/**'],
    rules: {
      // A page with only stanzas, or with a source of its own, loads neither.
      'imports/not-reaching': [
        'error',
        'source/core/session.ts',
        'source/core/requests/connection.ts',
      ],
      'no-restricted-imports': ['error', { patterns: ['**/adapters/**'] }],
    },
  },
  {
    files: ['src/{xml,bytes,protocol}/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'fetch', 'DOMParser'] },
  },
];
