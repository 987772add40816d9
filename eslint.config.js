import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE = { regex: '^(node:|better-sqlite3$)', message: 'Only the main process may use Node.' };
const ELECTRON = { regex: '^electron$', message: 'Only the Electron host may use Electron.' };
const layer = (name, allowTypeImports = false) => ({
  regex: `(^|/)${name}/`,
  message: 'This goes against the direction of the layers.',
  allowTypeImports,
});
const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const CORE_LAYERS =
  'numerics dates domain engines market products contracts requests pricing analysis validation calibration tables risk day runs'.split(
    ' ',
  );
const OUTSIDE_CORE = [NODE, ELECTRON, layer('src-main'), layer('src-renderer')];

export default defineConfig(
  { ignores: ['out/', 'dist/', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^_' }], eqeqeq: 'error' } },
  {
    files: ['**/*.ts', '**/*.svelte'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/window/**', 'test/support/window.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
  },

  // Who may import whom. Each entry replaces the ones above it for its files.
  forbid(['src-core/**'], ...OUTSIDE_CORE),
  ...CORE_LAYERS.slice(0, -1).map((name, i) =>
    forbid([`src-core/${name}/**`], ...OUTSIDE_CORE, layer(`\\.\\./(${CORE_LAYERS.slice(i + 1).join('|')})`)),
  ),
  forbid(['src-main/**'], ELECTRON, layer('src-renderer')),
  forbid(['src-main/hosts/electron/**'], layer('src-renderer')),
  forbid(['src-main/{service,jobs,store}/**'], ELECTRON, layer('(src-renderer|hosts)')),
  forbid(['src-renderer/**'], NODE, ELECTRON, layer('src-main', true), layer('(engines|pricing)', true)),
  {
    files: ['src-core/**'],
    rules: { 'no-restricted-globals': ['error', 'self', 'fetch', 'console', 'postMessage', 'navigator'] },
  },
);
