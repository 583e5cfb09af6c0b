import { existsSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { createWarning } from '../../../../src/errors.ts'
import { writeAtomic } from '../../../../src/fs/files.ts'
import type { Config } from '../../../../src/index.ts'
import { openProject, type Project } from '../../../../src/project/config/project.ts'
import { toCode } from '../../../../src/project/config/to-code.ts'
import { describeLayout, type Layout } from '../../../../src/project/infer/describe-layout.ts'
import { count } from '../../../../src/text/words.ts'
import { PRESET_NAMES, presetOf } from '../../../../src/translate/engines/presets.ts'
import { openGit } from '../../../git-hook/git.ts'
import { describeHook, installHook } from '../../../git-hook/install.ts'
import { readIfThere } from '../../../git-hook/managers.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { NO_QUESTIONS, openQuestions, type Questions } from '../../questions.ts'
import { collectLanguages, language } from '../flags.ts'
import { withFlags } from '../translation/translation-options.ts'
import { toCatalogOptions } from './init-catalogs.ts'
import { examineProject, type Findings } from './init-findings.ts'
import { countLanguages, findLayout, formatLayout } from './init-layout.ts'

export interface InitFlags {
  yes?: boolean
  sourceLocale?: string
  locales?: string[]
  provider?: string
  model?: string
  baseUrl?: string
  hook: boolean
}

const TYPES = '/// <reference types="cuesmith/client" />\n'
const PROVIDERS: string[] = [...PRESET_NAMES, 'openai-compatible', 'apertium', 'none']

function required(answer: string): string {
  if (answer === '') throw new Error('An answer is needed.')
  return answer
}

async function askEngine(
  flags: InitFlags,
  isNeeded: boolean,
  questions: Questions,
): Promise<Config['engine']> {
  let { provider, model, baseUrl } = flags
  if (questions !== NO_QUESTIONS) {
    const readProvider = (answer: string): string => {
      if (PROVIDERS.includes(answer)) return answer
      throw new Error(`It is one of ${PROVIDERS.join(', ')}.`)
    }
    if (isNeeded && (provider ?? model ?? baseUrl) === undefined)
      provider = await questions.ask(`What translates? ${PROVIDERS.join(', ')}`, 'none', readProvider)
    if (provider === 'openai-compatible')
      baseUrl ??= await questions.ask("The server's base URL?", '', (answer) => new URL(answer).href)
    if (provider !== 'apertium' && provider !== 'none' && (provider ?? baseUrl))
      model ??= await questions.ask("The model's name?", '', required)
  }
  return provider === 'none' ? undefined : withFlags({ provider, model, baseUrl })({}).engine
}

/** Suggesting a language commits to translating every video into it, so without a person only complete ones are. */
function suggestLocales(layout: Layout, { messageLocales }: Findings, isAsked: boolean): string[] {
  const translated = layout.sources.filter(({ kind }) => kind !== 'metadata').length
  const ofSubtitles = countLanguages(layout).filter(([, sources]) => isAsked || sources >= translated)
  return [...new Set([...messageLocales, ...ofSubtitles.map(([locale]) => locale)])].sort()
}

/** A folder that is served, and that holds none of the project's own subtitles. */
function suggestOutDir(root: string, { subtitles }: Findings): string {
  const served = ['public', 'static'].find((folder) => existsSync(join(root, folder))) ?? 'dist'
  const folders = ['subtitles', 'tracks', 'cuesmith'].map((name) => `${served}/${name}`)
  return (
    folders.find((folder) => !subtitles.some((file) => file.startsWith(`${folder}/`))) ?? 'dist/subtitles'
  )
}

async function askConfig(
  flags: InitFlags,
  found: Findings,
  project: Project,
  questions: Questions,
  show: (layout: Layout, config: Config) => void,
): Promise<Config> {
  const sourceLocale =
    flags.sourceLocale ??
    (await questions.ask('Which language are the sources written in?', found.sourceLocale, language))
  const { options, layout } = await findLayout(project, found.subtitles, {
    sourceLocale,
    locales: flags.locales,
  })
  show(layout, { ...options, sourceLocale })
  const catalogs = found.catalogs ? toCatalogOptions(found.catalogs, sourceLocale) : []
  const others = suggestLocales(layout, found, questions !== NO_QUESTIONS).filter(
    (tag) => tag !== sourceLocale,
  )
  const readLocales = (answer: string): string[] => (answer === 'none' ? [] : collectLanguages(answer))
  const locales =
    flags.locales ??
    (await questions.ask(
      'Translate into which languages, with commas?',
      others.join(', ') || 'none',
      readLocales,
    ))
  const engine = await askEngine(flags, locales.length > 0, questions)
  const outDir =
    found.bundler || (catalogs.length > 0 && found.subtitles.length === 0)
      ? undefined
      : await questions.ask(
          'No bundler was found. Where should the tracks go?',
          suggestOutDir(project.root, found),
          required,
        )
  return {
    include: options.include,
    sourceLocale,
    locales,
    subtitles: options.subtitles,
    catalogs: catalogs.length > 0 ? catalogs : undefined,
    engine,
    outDir,
    sync: options.sync,
  }
}

function formatConfig(config: Config): string {
  const lines = Object.entries(config).flatMap(([key, value]) => {
    if (key === 'subtitles' && Array.isArray(value))
      return `  ${key}: [\n${value.map((rule) => `    ${toCode(rule)},\n`).join('')}  ],\n`
    if (value !== undefined) return `  ${key}: ${toCode(value)},\n`
    return key === 'engine' ? "  // engine: { provider: 'openai', model: '…' },\n" : []
  })
  return `import { defineConfig } from 'cuesmith'\n\nexport default defineConfig({\n${lines.join('')}})\n`
}

/** Gives the file to write, unless the project names the types somewhere already. */
async function findTypesFile({ root, files }: Project): Promise<string | undefined> {
  const candidates = await files.glob(['{.,src,app,types}/*.d.ts', '{ts,js}config*.json'], [])
  if (candidates.some((file) => readIfThere(join(root, file)).includes('cuesmith/client'))) return undefined
  const file = `${existsSync(join(root, 'src')) ? 'src/' : ''}cuesmith-env.d.ts`
  return existsSync(join(root, file)) ? undefined : file
}

function nextSteps(
  { root, config, env }: Project,
  { bundler, packageManager, isInstalled, subtitles, catalogs }: Findings,
  { sources }: Layout,
): string[] {
  const { engine, locales } = config
  const preset =
    typeof engine === 'object' && engine.provider !== 'apertium'
      ? { ...presetOf(engine.provider), ...engine }
      : undefined
  const key = preset?.isLocal ? undefined : preset?.apiKeyEnv
  const hasPlugin = bundler?.configFile && readIfThere(join(root, bundler.configFile)).includes('cuesmith')
  const steps = [
    !isInstalled &&
      `Install the package: ${packageManager} ${packageManager === 'npm' ? 'install' : 'add'} -D cuesmith`,
    bundler &&
      !hasPlugin &&
      `Add the plugin to ${bundler.configFile ?? `your ${bundler.name} options`}:\n     import cuesmith from 'cuesmith/${bundler.name}'\n     plugins: [cuesmith()]`,
    locales.length > 0 && !engine && 'To translate, set "engine" in the configuration.',
    key && !env[key] && `Put ${key} into .env, and keep that file out of git.`,
    catalogs &&
      !config.catalogs &&
      `To translate the messages of ${catalogs.library} too, set "catalogs" in the configuration: [{ source: 'messages/en.json', target: 'messages/[locale].json' }]`,
    subtitles.length === 0 &&
      !config.catalogs &&
      `Put a subtitle beside its video, such as media/talk.${config.sourceLocale}.srt.`,
    !existsSync(join(root, '.cuesmith')) &&
      'Run "cuesmith build", and commit the translations with .cuesmith.',
    !existsSync(join(root, '.cuesmith')) &&
      sources.some((source) => source.locales.length > 0) &&
      'To be told when a change to a source outdates the translations that you have, run "cuesmith cache hydrate".',
  ]
  return steps.filter((step) => typeof step === 'string')
}

export async function runInit(
  flags: InitFlags,
  { terminal, signal, isJson, warn }: CommandContext,
): Promise<CommandResult<'init'>> {
  const cwd = process.cwd()
  const before = await openProject({ cwd })
  const { root } = before
  const found = await examineProject(before, flags.locales)
  const { bundler, packageManager, subtitles } = found
  terminal.note(
    `Found ${count(subtitles.length, 'subtitle')}, ${found.catalogs ? `${found.catalogs.library}, ` : ''}${bundler?.name ?? 'no bundler'} and ${packageManager}.`,
  )
  const git = flags.hook ? await openGit(root) : undefined
  const hasHook = git && (await describeHook(git, root)).isWritten

  const questions = flags.yes || isJson ? NO_QUESTIONS : openQuestions(signal)
  let [config, wantsHook]: [Config | undefined, boolean] = [undefined, git !== undefined]
  let layout: Layout = { sources: [], leftovers: [] }
  const show = (shown: Layout, { sourceLocale = 'en', subtitles: rules }: Config): void => {
    layout = shown
    if (subtitles.length > 0) terminal.answer(formatLayout(shown, sourceLocale, rules))
  }
  try {
    if (before.configFile === undefined) config = await askConfig(flags, found, before, questions, show)
    else show(await describeLayout(before), before.config)
    if (git && !hasHook)
      wantsHook = await questions.ask(
        'Translate on each commit, with a git hook?',
        'yes',
        (answer) => !/^n/i.test(answer),
      )
  } finally {
    questions.close()
  }

  const written: string[] = []
  const create = async (file: string, content: string): Promise<void> => {
    await writeAtomic(join(root, file), content, { exclusive: true })
    written.push(file)
  }
  if (config) await create(`cuesmith.config.${found.isTypeScript ? 'ts' : 'mjs'}`, formatConfig(config))
  else if (
    (flags.sourceLocale ?? flags.locales ?? flags.provider ?? flags.model ?? flags.baseUrl) === undefined
  )
    terminal.note(`${before.configFile} is kept as it is.`)
  else {
    const message =
      'It is kept as it is, so the flags for languages and the engine change nothing. Set those there.'
    warn(createWarning('W_CONFIG', message, { file: before.configFile }))
  }
  const typesFile = bundler || found.isTypeScript ? await findTypesFile(before) : undefined
  if (typesFile) await create(typesFile, TYPES)
  const hook = git && wantsHook ? await installHook(git, root, packageManager) : undefined
  written.push(...(hook?.changed ?? []).map((path) => relative(root, path).replaceAll(sep, '/')))

  const steps = [
    ...(hook?.needsInstall && found.isInstalled
      ? [`Bring the lock file up to date: ${packageManager} install`]
      : []),
    ...(hook?.steps ?? []),
    ...(flags.hook && !git ? ['For the pre-commit hook, run "git init" and then this command again.'] : []),
    ...nextSteps(await openProject({ cwd }), found, layout),
  ]
  for (const file of written) terminal.success(`Wrote ${file}`)
  if (written.length === 0) terminal.success('Nothing had to change.')
  if (steps.length > 0)
    terminal.answer(`\nNext:\n${steps.map((step, index) => `  ${index + 1}. ${step}`).join('\n')}`)
  return {
    data: {
      written,
      subtitles: subtitles.length,
      bundler: bundler?.name,
      package_manager: packageManager,
      next_steps: steps,
      ...layout,
    },
  }
}
