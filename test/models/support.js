import { join } from 'node:path'
import { MODELS_FOLDER } from '../../scripts/models/folder.js'
import { linkRuntime } from '../../scripts/models/prepare.js'
import { createProject } from '../support/project.js'

/** The real t5-small: English to French, German and Romanian. */
export const T5 = join(MODELS_FOLDER, 't5-small')
export const T5_ENGINE = { provider: 'local', model: T5 }

/** Models that translate a few words one by one, as scripts/models/toy_models.py lists them. */
export const TOY = {
  marian: join(MODELS_FOLDER, 'toy/marian-en-es'),
  multilingualMarian: join(MODELS_FOLDER, 'toy/marian-en-mul'),
  m2m100: join(MODELS_FOLDER, 'toy/m2m100'),
}

/** As `createProject`, with the runtime installed. */
export function createModelProject(files) {
  const project = createProject(files)
  linkRuntime(project.root)
  return project
}
