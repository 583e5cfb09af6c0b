import { defineConfig } from 'vitest/config'
import { MODELS_FOLDER } from './scripts/models/folder.js'
import { shared } from './vitest.config.ts'

// `npm run test:models` prepares the models that these tests need.
export default defineConfig({
  test: {
    ...shared,
    include: ['test/models/**/*.test.js'],
    // A model takes every core.
    fileParallelism: false,
    testTimeout: 180_000,
    env: { ...shared.env, CUESMITH_TEST_MODELS: MODELS_FOLDER },
  },
})
