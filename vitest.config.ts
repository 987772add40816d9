import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These only catch a hang: a slow, shared machine can take several times as long as a quiet one.
    testTimeout: 400_000,
    hookTimeout: 400_000,
    expect: { poll: { timeout: 20_000 } },
    // The default leaves one core free, which on a machine with two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
});
