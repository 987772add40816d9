import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { clayglWithoutEval } from './scripts/claygl-without-eval.ts';

export default defineConfig({
  main: {
    build: {
      // A solver process starts in a third of the time when it loads one bundle and not a tree of packages.
      externalizeDeps: { exclude: ['zod', 'ml-matrix', 'pure-rand', 'commander', 'env-paths', 'jsonc-parser'] },
      rolldownOptions: {
        input: {
          electron: 'src-main/hosts/electron/main.ts',
          cli: 'src-main/hosts/cli/main.ts',
          solver: 'src-main/jobs/solver.ts',
          library: 'src-core/index.ts',
        },
        preserveEntrySignatures: 'strict',
        output: { chunkFileNames: 'shared-[hash].js' },
      },
    },
    ssr: { resolve: { mainFields: ['module', 'main'] } },
  },
  preload: {
    build: { rolldownOptions: { input: { preload: 'src-main/hosts/electron/preload.ts' }, output: { format: 'cjs' } } },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte({ configFile: false, compilerOptions: { runes: true } }), clayglWithoutEval()],
    build: {
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
});
