// The questions of `init`. A flag answers its question in advance.
import type { Config } from '../../../../src/index.ts'
import {
  describeLayout,
  type Layout,
  type ProjectFacts,
  proposeConfig,
} from '../../../../src/operations/init/index.ts'
import { PRESET_NAMES } from '../../../../src/translate/engines/presets.ts'
import type { CommandContext } from '../../command.ts'
import { NO_QUESTIONS, openQuestions, type Questions } from '../../questions.ts'
import { collectLanguages, language } from '../flags.ts'
import { withFlags } from '../translation/translation-options.ts'
import { formatLayout } from './init-summary.ts'

export interface InitFlags {
  yes?: boolean
  sourceLocale?: string
  locales?: string[]
  provider?: string
  model?: string
  baseUrl?: string
  hook: boolean
}

interface Answers {
  /** Undefined if the project has a configuration already. */
  config: Config | undefined
  layout: Layout
  wantsHook: boolean
}

const PROVIDERS: string[] = [...PRESET_NAMES, 'openai-compatible', 'apertium', 'none']

function parseRequired(answer: string): string {
  if (answer === '') throw new Error('An answer is needed.')
  return answer
}

function parseProvider(answer: string): string {
  if (PROVIDERS.includes(answer)) return answer
  throw new Error(`It is one of ${PROVIDERS.join(', ')}.`)
}

const parseLocales = (answer: string): string[] => (answer === 'none' ? [] : collectLanguages(answer))
const parseYes = (answer: string): boolean => !/^n/i.test(answer)

async function askEngine(
  flags: InitFlags,
  isNeeded: boolean,
  questions: Questions,
): Promise<Config['engine']> {
  let { provider, model, baseUrl } = flags
  if (questions !== NO_QUESTIONS) {
    if (isNeeded && (provider ?? model ?? baseUrl) === undefined)
      provider = await questions.ask(`What translates? ${PROVIDERS.join(', ')}`, 'none', parseProvider)
    if (provider === 'openai-compatible')
      baseUrl ??= await questions.ask("The server's base URL?", '', (answer) => new URL(answer).href)
    if (provider !== 'apertium' && provider !== 'none' && (provider ?? baseUrl))
      model ??= await questions.ask("The model's name?", '', parseRequired)
  }
  return provider === 'none' ? undefined : withFlags({ provider, model, baseUrl })({}).engine
}

async function askConfig(
  flags: InitFlags,
  facts: ProjectFacts,
  questions: Questions,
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
  const engine = await askEngine(flags, locales.length > 0, questions)
  const outDir =
    proposed.outDir &&
    (await questions.ask('No bundler was found. Where should the tracks go?', proposed.outDir, parseRequired))
  return { config: { ...proposed, locales, engine, outDir }, layout }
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
        ? await askConfig(flags, facts, questions, showLayout)
        : { config: undefined, layout: await describeLayout(project) }
    if (!config) showLayout(layout, project.config)
    const wantsHook =
      !offersHook || (await questions.ask('Translate on each commit, with a git hook?', 'yes', parseYes))
    return { config, layout, wantsHook }
  } finally {
    questions.close()
  }
}
