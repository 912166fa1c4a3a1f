import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const tests = ['src/**/*.test.{ts,tsx}', 'src/testing/**'];
const unportable = 'Its last bit differs between runtimes, which changes the path of a seed. Use the @stdlib function.';

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { console: 'readonly', process: 'readonly' } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // A new kind must be told to every switch over its union, unless that one has a default for the rest.
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      // Layouts are records by id, and deleting an element deletes its key.
      '@typescript-eslint/no-dynamic-delete': 'off',
    },
  },
  { files: ['src/app/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['src/{net,drawing,formats,engine}/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'localStorage', 'process'] },
  },
  {
    files: ['src/engine/{model,simulation,stats}/**', 'src/net/**'],
    ignores: tests,
    rules: {
      'no-restricted-properties': [
        'error',
        ...['log', 'log1p', 'log2', 'log10', 'exp', 'expm1', 'pow', 'sin', 'cos', 'hypot', 'cbrt', 'random'].map(
          (property) => ({ object: 'Math', property, message: unportable }),
        ),
      ],
      'no-restricted-syntax': ['error', { selector: '[operator=/^\\*\\*=?$/]', message: unportable }],
    },
  },
);
