import type { Logger } from 'vite'
import { describeError } from '../../src/errors.ts'
import type { SetSummary } from '../../src/pipeline/build-assets.ts'
import { count } from '../../src/text/words.ts'

interface DevLog {
  error: (message: string) => void
  warnOnce: (message: string) => void
  /** Says what is new since the set's last outcome. A run that asked no engine cannot tell what has passed. */
  outcome(key: string, outcome: SetSummary, isComplete: boolean): void
}

export function createDevLog(logger: Logger): DevLog {
  const said = new Map<string, Set<string>>()
  const options = { timestamp: true }
  const error = (message: string): void => logger.error(`cuesmith: ${message}`, options)
  const warned = new Set<string>()
  return {
    error,
    warnOnce(message) {
      if (!warned.has(message)) logger.warn(`cuesmith: ${message}`, options)
      warned.add(message)
    },
    outcome(key, { tracks, catalogs, warnings, errors }, isComplete) {
      for (const result of [...tracks, ...catalogs]) {
        const translated = result.translation?.translated
        if (translated)
          logger.info(
            `cuesmith: ${result.file}: ${count(translated, 'cues' in result ? 'cue' : 'message')} translated`,
            options,
          )
      }
      const before = said.get(key) ?? new Set()
      const now = new Set(isComplete ? [] : before)
      const isNew = (message: string): boolean => now.add(message) && !before.has(message)
      for (const { message } of warnings) if (isNew(message)) logger.warn(`cuesmith: ${message}`, options)
      for (const message of errors.map(describeError)) if (isNew(message)) error(message)
      said.set(key, now)
    },
  }
}
