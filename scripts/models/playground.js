// Sets the playground up to translate with a local model, if it can have one. Its config looks for the runtime.
import { createJiti } from 'jiti'
import { linkRuntime, prepareRuntime, unlinkRuntime } from './prepare.js'

const PAIR = { from: 'en', to: 'es' }

const jiti = createJiti(import.meta.url)
const load = (file) => jiti.import(`../../src/${file}`)

/** Returns why the playground in `root` cannot use a local model, or undefined if it needs none or has one. */
export async function setUpLocalModel(root) {
  const { envFilesOf, readEnvironment } = await load('project/config/read-config.ts')
  const env = await readEnvironment(envFilesOf(root))
  if (env.CUESMITH_MODEL) return undefined

  const { checkOffered } = await load('models/download.ts')
  const { findOnDisk } = await load('models/folders.ts')
  const { chooseModel, TRANSLATION_MODEL } = await load('models/translation/choose-model.ts')
  try {
    // The runtime is 500 MB, so the model comes first.
    const location = chooseModel(undefined, PAIR, { root, env })
    if (!(await findOnDisk(location, TRANSLATION_MODEL))) await checkOffered(location, TRANSLATION_MODEL, env)
    prepareRuntime()
    linkRuntime(root)
    return undefined
  } catch (error) {
    unlinkRuntime(root)
    return error.message
  }
}
