// `npm run test:next`: the tests that need Next.js, which installs apart from the package. Arguments go to Vitest.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { installAndBuild, installPackages, installTools, ROOT, run, TOOLS } from './setup.js'

await installTools(TOOLS)
if (!existsSync(join(ROOT, 'dist/cli.js'))) installAndBuild()
installPackages(join(ROOT, 'playground/next'), 'package-lock.json', 'ci')
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.next.config.ts']
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)])
