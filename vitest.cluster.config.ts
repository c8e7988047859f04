import { defineConfig } from 'vitest/config';
import usual from './vitest.config.ts';

export default defineConfig({
  test: {
    ...usual.test,
    include: ['test/cluster/**/*.test.ts'],
    exclude: [],
    globalSetup: [...usual.test.globalSetup, 'test/cluster/support/nodes.ts'],
    // Some tests kill a node.
    fileParallelism: false,
  },
});
