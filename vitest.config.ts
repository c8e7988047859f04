import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/unpack-browser.ts'],
    // Those need Java and Maven: see vitest.cluster.config.ts.
    exclude: ['test/cluster/**'],
    setupFiles: ['test/support/setup.ts'],
    // Browser tests mostly wait, so even two cores carry two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous, because no test measures speed; that is the benchmarks' job.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
