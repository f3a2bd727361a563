import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/package/**'],
    testTimeout: 120_000,
    // By default, two cores would run one file at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    chaiConfig: { truncateThreshold: 100 },
    // The tests use the built package as a user does: Node loads it, not Vite.
    server: { deps: { external: [/\/dist\//] } },
  },
});
