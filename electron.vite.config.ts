import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line runs the same files under plain Node.
      target: 'node20',
      // Each thread would otherwise load its hundred files at every start.
      externalizeDeps: { exclude: ['zod'] },
      rolldownOptions: {
        input: {
          cli: 'src/main/cli/main.ts',
          desktop: 'src/main/desktop/main.ts',
          library: 'src/core/index.ts',
          'channel-worker': 'src/main/engine/channel-worker.ts',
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
