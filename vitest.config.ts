import { configDefaults, defineConfig } from 'vitest/config'

/** What all projects have in common, also with the other Vitest configs. */
export const shared = {
  // Many tests start real programs.
  testTimeout: 60_000,
  hookTimeout: 300_000,
  unstubEnvs: true,
  // cuesmith behaves differently in CI, so the tests of that set these themselves.
  env: { CI: '', GITHUB_ACTIONS: '' },
  expect: { poll: { timeout: 20_000 } },
}

export default defineConfig({
  test: {
    // Tests spend much of their time waiting, so one worker for each core is not too many. This is set here, since
    // in a project it would override --maxWorkers.
    maxWorkers: '100%',
    projects: [
      // Runs the source in this process. It needs no build and no other program.
      { test: { ...shared, name: 'unit', include: ['test/unit/**/*.test.js'] } },
      // May use dist, ffmpeg, git, Apertium and Chromium. It takes every file that is in no other project, so
      // that a test in a new folder cannot be left out. The other folders that it excludes have scripts of their own.
      {
        test: {
          ...shared,
          name: 'integration',
          include: ['test/**/*.test.js'],
          exclude: [...configDefaults.exclude, 'test/{unit,e2e,next,models,frameworks,windows}/**'],
        },
      },
      // Installs the package as a user would, which needs npm's registry.
      { test: { ...shared, name: 'e2e', include: ['test/e2e/**/*.test.js'] } },
    ],
  },
})
