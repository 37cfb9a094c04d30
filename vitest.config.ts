import { defineConfig } from 'vitest/config';

/** These replace a module, so they need a process of their own. The others share modules, which saves a minute. */
const MOCKING = ['test/release/sweep.test.ts'];

export default defineConfig({
  test: {
    testTimeout: 90_000,
    hookTimeout: 90_000,
    // One more than CI has cores, since many tests wait for other processes.
    maxWorkers: 3,
    restoreMocks: true,
    unstubEnvs: true,
    projects: [
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: 'alone', include: MOCKING } },
    ],
  },
});
