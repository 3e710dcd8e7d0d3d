import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line runs the same files under plain Node.
      target: 'node20',
      rolldownOptions: {
        input: {
          cli: 'src/main/cli/main.ts',
          'channel-worker': 'src/main/engine/channel-worker.ts',
          'air-worker': 'src/main/engine/air-worker.ts',
        },
      },
    },
  },
});
