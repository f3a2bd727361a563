import { defineConfig } from 'vitest/config';

// These install the package as users do, from the npm registry, after `npm run prebuild`.
export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    globalSetup: 'test/package/prepare.ts',
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    server: { deps: { external: [/\/dist\//] } },
  },
});
