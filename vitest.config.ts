import { configDefaults, defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These need Next.js: `npm run test:next` runs them.
    exclude: [...configDefaults.exclude, 'test/next/**'],
    // Tests start real programs, and say for themselves when they mean to be in CI.
    testTimeout: 60_000,
    hookTimeout: 300_000,
    // Much of their time is spent waiting, so one worker for each core is not too many.
    maxWorkers: '100%',
    unstubEnvs: true,
    env: { CI: '', GITHUB_ACTIONS: '' },
    expect: { poll: { timeout: 20_000 } },
  },
})
