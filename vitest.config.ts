import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    // The default leaves one core free, which on a machine with two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
});
