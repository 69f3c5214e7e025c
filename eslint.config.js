import js from '@eslint/js';
import { configs as lit } from 'eslint-plugin-lit';
import { configs as wc } from 'eslint-plugin-wc';
import globals from 'globals';
import ts from 'typescript-eslint';

/** For each layer, the layers that it must not import. */
const forbidden = {
  protocol: ['cache', 'source', 'adapters', 'elements'],
  cache: ['source', 'adapters', 'elements'],
  source: ['adapters', 'elements'],
  adapters: ['elements'],
  elements: ['adapters'],
};

const layerRules = Object.entries(forbidden).map(([layer, others]) => {
  const regex = `^(\\.\\.\\W)+(${others.join('|')})\\W`;
  const message = `src/${layer} must not import ${others.join(', ')}.`;
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex}/]`, message },
      ],
    },
  };
});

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
    rules: {
      // Lit binds the methods that a template names as listeners.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  ...layerRules,
  {
    files: ['src/protocol/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'fetch', 'DOMParser'] },
  },
];
