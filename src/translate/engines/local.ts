// The engine for a neural translation model that runs in this process.
import { basename, isAbsolute, resolve } from 'node:path'
import { ModelError, PairError } from '../../models/model.ts'
import type { Translate } from '../../models/translation/translator.ts'
import { type Engine, LanguageError } from '../engine.ts'
import { LOCAL_ENGINE } from '../grade.ts'
import type { EngineContext, LocalOptions } from './options.ts'
import { createPlainTextEngine } from './plain-text.ts'

/** The name is recorded, so it has only the last part of a path that may differ between machines. */
function nameOf(model: string | undefined, root: string): string {
  if (model === undefined) return LOCAL_ENGINE
  const isPath = isAbsolute(model) || /^[.~]|\\/.test(model)
  return `${LOCAL_ENGINE}/${isPath ? basename(resolve(root, model.replaceAll('\\', '/'))) : model.replace(/\/+$/, '')}`
}

export function createLocalEngine({ model }: LocalOptions, context: EngineContext): Engine {
  let loading: Promise<Translate> | undefined
  return createPlainTextEngine({
    name: nameOf(model, context.root),
    // Large enough to sort by length, and small enough that an interrupted run loses seconds of work.
    batchUnits: 128,
    batchTokens: 4000,
    async translate(sentences, languages) {
      loading ??= import('../../models/translation/translator.ts').then(({ createTranslator }) =>
        createTranslator(model, context),
      )
      try {
        return await (
          await loading
        )(sentences, languages)
      } catch (error) {
        // With no model named, the other languages have models of their own.
        if (!(error instanceof (model === undefined ? ModelError : PairError))) throw error
        throw new LanguageError(error.code, error.reason, { hint: error.hint, cause: error })
      }
    },
  })
}
