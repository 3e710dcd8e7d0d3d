import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/**
 * These files share their processes, which spares each a start and its imports.
 * So they may stub no globals, leave nothing open, and import no helper that adds a hook as it loads.
 */
const SHARING = `test/{${[
  ...['basis', 'budget', 'dot11p', 'editing', 'estimating', 'exporting', 'field', 'formats'],
  ...['importing', 'lte', 'math', 'propagation', 'records', 'scene', 'signal', 'tdl'],
]}}/**/*.test.ts`;

// No test uses TLS, and each of the hundreds of Node processes would parse these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    // They run in the order of their names, so the short files come last and fill the cores to the end.
    projects: [
      { extends: true, test: { name: 'alone', include: ['test/**/*.test.ts'], exclude: [SHARING] } },
      { extends: true, test: { name: 'sharing', include: [SHARING], isolate: false } },
    ],
    setupFiles: ['test/support/setup.ts'],
    // NumPy's idle threads spin.
    env: { OPENBLAS_NUM_THREADS: '1' },
    // Many tests wait on a paced run or a browser, so two at once pay even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous, because no test judges speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
