// `npm run test:models`: the tests that run real models, which it first prepares. Arguments go to Vitest.
import { prepareRuntime, prepareT5, prepareToyModels } from './models/prepare.js'
import { installAndBuild, run } from './setup.js'

installAndBuild()
prepareRuntime()
prepareT5()
prepareToyModels()
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.models.config.ts']
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)])
