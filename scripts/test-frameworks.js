// `npm run test:frameworks`: installs the packed package into the projects of test/frameworks, and tests them.
// Arguments go to Vitest. CUESMITH_TEST_FRAMEWORKS names a folder in which the installs are kept between runs.
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { installAndBuild, installTools, ROOT, run, TOOLS } from './setup.js'

const { ffmpeg, chromium } = TOOLS
await installTools({ ffmpeg, chromium })
if (!existsSync(join(ROOT, 'dist/cli.js'))) installAndBuild()

// Outside the repository, so that a project cannot find a package of the root's.
const kept = process.env.CUESMITH_TEST_FRAMEWORKS
if (kept) mkdirSync(kept, { recursive: true })
const folder = realpathSync(kept || mkdtempSync(join(tmpdir(), 'cuesmith-frameworks-')))
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.frameworks.config.ts']
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)], {
  env: { ...process.env, CUESMITH_TEST_FRAMEWORKS: folder },
})
if (!kept) rmSync(folder, { recursive: true, force: true })
