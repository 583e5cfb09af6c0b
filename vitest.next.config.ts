import { defineConfig } from 'vitest/config'
import { shared } from './vitest.config.ts'

export default defineConfig({
  test: {
    ...shared,
    include: ['test/next/*.test.js'],
    // A Next.js build takes every core.
    fileParallelism: false,
    hookTimeout: 600_000,
    env: { ...shared.env, NEXT_TELEMETRY_DISABLED: '1' },
  },
})
