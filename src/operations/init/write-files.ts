// The files that `init` creates. None replaces a file that exists.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { writeAtomic } from '../../fs/files.ts'
import type { Config } from '../../project/config/define.ts'
import { toCode } from '../../project/config/to-code.ts'
import { type ProjectFacts, readOrEmpty } from './examine-project.ts'

/** In the order that the file has them. */
const WRITTEN_OPTIONS = [
  'include',
  'sourceLocale',
  'locales',
  'subtitles',
  'catalogs',
  'engine',
  'unit',
  'outDir',
  'sync',
] as const

const TYPES_REFERENCE = '/// <reference types="cuesmith/client" />\n'

function formatConfig(config: Config): string {
  const lines = WRITTEN_OPTIONS.flatMap((key) => {
    const value = config[key]
    if (key === 'subtitles' && Array.isArray(value))
      return `  ${key}: [\n${value.map((rule) => `    ${toCode(rule)},\n`).join('')}  ],\n`
    if (value !== undefined) return `  ${key}: ${toCode(value)},\n`
    return key === 'engine' ? "  // engine: { provider: 'openai', model: '…' },\n" : []
  })
  return `import { defineConfig } from 'cuesmith'\n\nexport default defineConfig({\n${lines.join('')}})\n`
}

/** Returns the file's name. */
export async function writeConfigFile(
  { project, isTypeScript }: ProjectFacts,
  config: Config,
): Promise<string> {
  const file = `cuesmith.config.${isTypeScript ? 'ts' : 'mjs'}`
  await writeAtomic(join(project.root, file), formatConfig(config), { exclusive: true })
  return file
}

/** Declares the types of subtitle imports. Returns the file, or undefined if the project has them or needs none. */
export async function writeTypesFile(facts: ProjectFacts): Promise<string | undefined> {
  if (!facts.bundler && !facts.isTypeScript) return undefined
  const { root, files } = facts.project
  const candidates = await files.glob(['{.,src,app,types}/*.d.ts', '{ts,js}config*.json'], [])
  if (candidates.some((file) => readOrEmpty(join(root, file)).includes('cuesmith/client'))) return undefined
  const file = `${existsSync(join(root, 'src')) ? 'src/' : ''}cuesmith-env.d.ts`
  if (existsSync(join(root, file))) return undefined
  await writeAtomic(join(root, file), TYPES_REFERENCE, { exclusive: true })
  return file
}
