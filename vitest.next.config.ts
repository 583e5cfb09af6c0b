import { defineConfig } from 'vitest/config'
import base from './vitest.config.ts'

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/next/*.test.js'],
    exclude: [],
    // A Next.js build takes every core.
    fileParallelism: false,
    hookTimeout: 600_000,
    env: { ...base.test?.env, NEXT_TELEMETRY_DISABLED: '1' },
  },
})
