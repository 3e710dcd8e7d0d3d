import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line runs the same files under plain Node.
      target: 'node20',
      rolldownOptions: {
        input: {
          cli: 'src/main/cli/main.ts',
        },
      },
    },
  },
});
