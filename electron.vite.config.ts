import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

/**
 * Each thread would otherwise find and parse their many files at every start.
 * One that calls require() for a part of Node cannot be listed: the library would then import Node too.
 */
const BUNDLED = [
  'dgram-as-promised',
  'fastest-levenshtein',
  'flatbush',
  'flatqueue',
  'js-yaml',
  'ml-matrix',
  'proj4',
  'quickselect',
  'saxes',
  'zod',
];

export default defineConfig({
  main: {
    build: {
      // The command line runs the same files under plain Node.
      target: 'node20',
      externalizeDeps: { exclude: BUNDLED },
      rolldownOptions: {
        output: { comments: { legal: true, annotation: true, jsdoc: false } },
        input: {
          cli: 'src/main/cli/main.ts',
          desktop: 'src/main/desktop/main.ts',
          library: 'src/core/index.ts',
          'channel-worker': 'src/main/engine/channel-worker.ts',
          'paths-worker': 'src/main/engine/paths-worker.ts',
          'view-worker': 'src/main/viewing/view-worker.ts',
          'editing-worker': 'src/main/editing/editing-worker.ts',
          'estimate-worker': 'src/main/estimating/estimate-worker.ts',
          'feed-worker': 'src/main/feeds/feed-worker.ts',
          'validating-worker': 'src/main/validating/validating-worker.ts',
          'field-worker': 'src/main/field/field-worker.ts',
          'air-worker': 'src/main/engine/air-worker.ts',
        },
      },
    },
  },
  preload: {
    // A sandboxed preload is one CommonJS file.
    build: { externalizeDeps: false, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [vue()],
    define: { __VUE_OPTIONS_API__: false },
    build: { minify: true, chunkSizeWarningLimit: 1500, assetsInlineLimit: 0 },
  },
});
