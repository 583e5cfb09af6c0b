import { lines, srt, timed } from './cues.js'
import { createEngine, startModel } from './engines.js'
import { createProject } from './project.js'

export const EN = 'media/talk.en.srt'
export const FR = 'media/talk.fr.srt'
export const RECORD = '.cuesmith/media/talk.en.srt.fr.record'

/** A project whose one source has been translated into French. `rebuild` returns the texts that it sent. */
export async function createTranslated(texts = lines(8)) {
  const cues = timed(texts)
  const project = createProject({ [EN]: srt(cues) })
  const engine = createEngine()
  const config = { locales: ['fr'], engine, outDir: 'dist' }
  await project.build(config)
  engine.takeSent()
  const rebuild = async (options) => {
    await project.build(config, options)
    return engine.takeSent()
  }
  return { project, engine, config, cues, rebuild, french: project.cues(FR) }
}

/** A project whose configuration file asks a stand-in model for French. Nothing is built yet. */
export async function createFrenchProject(files) {
  const model = await startModel()
  const project = createProject({
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine },
    ...files,
  })
  return { model, project }
}

/** A folder for each language. */
export const BY_FOLDER = [{ source: 'subs/en/*.srt', target: 'subs/[locale]/*.srt' }]
