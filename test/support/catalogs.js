import { expect } from 'vitest'
import { createEngine } from './engines.js'
import { createProject } from './project.js'

export const CATALOGS = [{ source: 'messages/en.json', target: 'messages/[locale].json' }]

export const pretty = (value) => JSON.stringify(value, undefined, 2)

/** Capitals stand for a translation into a language with Latin letters. */
export const shout = (text) => `${text.toUpperCase()}!`

/** A project with the catalog `en.<extension>`. `rebuild` returns the texts that it sent. */
export function createCatalogs(
  extension,
  source,
  { target, locale = 'fr', translate = shout, config: more, files } = {},
) {
  const en = `i18n/en.${extension}`
  const file = `i18n/${locale}.${extension}`
  const project = createProject({ [en]: source, ...(target !== undefined && { [file]: target }), ...files })
  const engine = createEngine(translate)
  const config = {
    locales: [locale],
    engine,
    catalogs: [{ source: en, target: `i18n/[locale].${extension}` }],
    ...more,
  }
  async function rebuild(options) {
    await project.build(config, options)
    return engine.takeSent()
  }
  return {
    project,
    engine,
    config,
    en,
    file,
    record: `.cuesmith/${en}.${locale}.record`,
    rebuild,
    read: () => project.read(file),
  }
}

/** The target after one build. A second build must send nothing and change nothing. */
export async function translateOnce(extension, source, options) {
  const { project, config, rebuild, read } = createCatalogs(extension, source, options)
  await rebuild()
  const before = project.snapshot()
  project.remove('node_modules')
  const sent = await rebuild()
  await project.build(config, { frozen: true })
  expect({ sent, files: project.snapshot() }).toEqual({ sent: [], files: before })
  return read()
}
