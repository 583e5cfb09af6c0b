// The questions of `init`. A flag answers its question in advance.
import type { Config } from '../../../../src/index.ts'
import {
  describeLayout,
  type Layout,
  type ProjectFacts,
  proposeConfig,
} from '../../../../src/operations/init/index.ts'
import { takesField } from '../../../../src/operations/translate/index.ts'
import { PRESET_NAMES, presetOf } from '../../../../src/translate/engines/presets.ts'
import type { CommandContext } from '../../command.ts'
import { NO_QUESTIONS, openQuestions, type Questions } from '../../questions.ts'
import type { Terminal } from '../../terminal.ts'
import { collectLanguages, language, PROVIDERS } from '../flags.ts'
import { withFlags } from '../translation/translation-options.ts'
import { formatLayout } from './init-summary.ts'

export interface InitFlags {
  yes?: boolean
  sourceLocale?: string
  locales?: string[]
  provider?: string
  model?: string
  baseUrl?: string
  prompt?: string
  formality?: string
  unit?: string
  hook: boolean
}

interface Answers {
  /** Undefined if the project has a configuration already. */
  config: Config | undefined
  layout: Layout
  wantsHook: boolean
}

const listPresets = (isLocal: boolean): string[] =>
  PRESET_NAMES.filter((name) => Boolean(presetOf(name).isLocal) === isLocal)

/** Each line fits in 80 columns. */
const ENGINE_MENU = `Without a key:
  local      A neural model on this computer. It downloads a 500 MB runtime,
             and about 110 MB a language, or 630 MB once for the rarer ones.
  ${listPresets(true).join(', ')}
             A chat model on a server that you run.
  apertium   Rough drafts by rules, if Apertium is installed.
With a key:
  deepl      DeepL's translation service.
  ${listPresets(false)
    .join(', ')
    .replace(/^(.{1,77}) /, '$1\n  ')}
             A hosted chat model.
Or openai-compatible for any other server, or none.`

function parseRequired(answer: string): string {
  if (answer === '') throw new Error('An answer is needed.')
  return answer
}

function parseProvider(answer: string): string {
  const name = answer.toLowerCase()
  if (name === 'none' || PROVIDERS.includes(name)) return name
  throw new Error(`It is one of ${PROVIDERS.join(', ')}, none.`)
}

const parseLocales = (answer: string): string[] => (answer === 'none' ? [] : collectLanguages(answer))
const parseYes = (answer: string): boolean => !/^n/i.test(answer)

/** The local engine picks its own models. */
const needsModel = (provider: string): boolean =>
  provider !== 'local' && provider !== 'none' && takesField(provider, 'model')

async function askEngine(
  flags: InitFlags,
  isNeeded: boolean,
  questions: Questions,
  terminal: Terminal,
): Promise<Pick<Config, 'engine' | 'unit'>> {
  const { prompt, formality, unit } = flags
  let { provider, model, baseUrl } = flags
  if (questions !== NO_QUESTIONS) {
    if (isNeeded && (provider ?? model ?? baseUrl) === undefined) {
      terminal.answer(ENGINE_MENU)
      provider = await questions.ask('What translates?', 'none', parseProvider)
    }
    if (provider === 'openai-compatible')
      baseUrl ??= await questions.ask("The server's base URL?", '', (answer) => new URL(answer).href)
    if (provider === undefined ? baseUrl !== undefined : needsModel(provider))
      model ??= await questions.ask("The model's name?", '', parseRequired)
  }
  const engineFlags = provider === 'none' ? {} : { provider, model, baseUrl, prompt, formality }
  return withFlags({ ...engineFlags, unit })({})
}

async function askConfig(
  flags: InitFlags,
  facts: ProjectFacts,
  questions: Questions,
  terminal: Terminal,
  showLayout: (layout: Layout, config: Config) => void,
): Promise<{ config: Config; layout: Layout }> {
  const sourceLocale =
    flags.sourceLocale ??
    (await questions.ask('Which language are the sources written in?', facts.sourceLocale, language))
  const { config: proposed, layout } = await proposeConfig(facts, {
    sourceLocale,
    locales: flags.locales,
    isInteractive: questions !== NO_QUESTIONS,
  })
  showLayout(layout, proposed)
  const suggestedLocales = proposed.locales.join(', ') || 'none'
  const locales =
    flags.locales ??
    (await questions.ask('Translate into which languages, with commas?', suggestedLocales, parseLocales))
  const { engine, unit } = await askEngine(flags, locales.length > 0, questions, terminal)
  const outDir =
    proposed.outDir &&
    (await questions.ask('No bundler was found. Where should the tracks go?', proposed.outDir, parseRequired))
  return { config: { ...proposed, locales, engine, unit, outDir }, layout }
}

/** With `--yes` or in JSON mode, every suggestion is taken. Without `offersHook`, `wantsHook` is true unasked. */
export async function askQuestions(
  flags: InitFlags,
  facts: ProjectFacts,
  offersHook: boolean,
  { terminal, signal, isJson }: CommandContext,
): Promise<Answers> {
  const { project, subtitles } = facts
  const questions = flags.yes || isJson ? NO_QUESTIONS : openQuestions(signal)
  function showLayout(layout: Layout, config: Config): void {
    if (subtitles.length > 0) terminal.answer(formatLayout(layout, config))
  }
  try {
    const { config, layout } =
      project.configFile === undefined
        ? await askConfig(flags, facts, questions, terminal, showLayout)
        : { config: undefined, layout: await describeLayout(project) }
    if (!config) showLayout(layout, project.config)
    const wantsHook =
      !offersHook || (await questions.ask('Translate on each commit, with a git hook?', 'yes', parseYes))
    return { config, layout, wantsHook }
  } finally {
    questions.close()
  }
}
