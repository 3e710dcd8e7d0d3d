import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Many tests wait on a paced run or a browser, so two at once pay even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous, because no test judges speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
