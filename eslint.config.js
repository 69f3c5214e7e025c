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
  'utils',
  'hints',
  'xml',
  'bytes',
  'image',
  'protocol',
  'cache',
  'source',
  'adapters',
  'flows',
  'elements',
];

/** The files of `src/source` that a tag may import. */
const SOURCE_INTERFACE = [
  'core/context',
  'core/data-source',
  'core/policy',
  'default-files',
  'page-source',
];

/** Only the transport may reach the web. */
const NETWORK_GLOBALS = ['fetch', 'XMLHttpRequest'];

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
    files: ['src/{elements,flows}/**'],
    rules: {
      // A page with only stanzas, or with a source of its own, loads neither.
      'imports/not-reaching': [
        'error',
        'source/core/session.ts',
        'source/core/requests/connection.ts',
      ],
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `/(adapters|cache|source)/(?!(${SOURCE_INTERFACE.join('|')})\\.js$)`,
              message: 'A tag imports only the interface of the source.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/source/core/transport*.ts'],
    rules: {
      'no-restricted-globals': ['error', ...NETWORK_GLOBALS],
      'no-restricted-properties': [
        'error',
        ...['window', 'globalThis', 'self'].flatMap((object) =>
          NETWORK_GLOBALS.map((property) => ({ object, property })),
        ),
      ],
    },
  },
  {
    files: ['src/{xml,bytes,protocol}/**'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'DOMParser', ...NETWORK_GLOBALS],
    },
  },
];
