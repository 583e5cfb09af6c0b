import { defineConfig } from 'vitest/config'
import { shared } from './vitest.config.ts'

export default defineConfig({
  test: { ...shared, include: ['test/windows/*.test.js'], testTimeout: 300_000 },
})
