import { defineConfig } from 'vitest/config'
import { shared } from './vitest.config.ts'

export default defineConfig({
  test: {
    ...shared,
    include: ['test/frameworks/*.test.js'],
    globalSetup: 'test/frameworks/pack.js',
    maxWorkers: 2,
    // A framework's first build, and its first page in dev, compile the framework itself.
    testTimeout: 180_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 90_000, interval: 200 } },
  },
})
