// `npm run test:models`: the tests that run real models, which it first prepares. Arguments go to Vitest.
import { prepareChatModels } from './models/chat.js'
import { MODELS_FOLDER } from './models/folder.js'
import { prepareRuntime, prepareT5, prepareToyModels } from './models/prepare.js'
import { installAndBuild, run } from './setup.js'

installAndBuild()
prepareRuntime()
prepareT5()
prepareToyModels()
await prepareChatModels(MODELS_FOLDER)
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.models.config.ts']
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)])
