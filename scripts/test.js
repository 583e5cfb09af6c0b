// `npm test`: from a fresh clone to a finished test run. Arguments go to Vitest.
import { installAndBuild, installTools, run, TOOLS } from './setup.js'

await installTools(TOOLS)
installAndBuild()
process.exitCode = run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)])
