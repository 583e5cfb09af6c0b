// Prints the background work of Vite's dev server, and repeats no message while it holds.
import type { Logger } from 'vite'
import { describeError } from '../../src/errors.ts'
import type { ProgressEvent } from '../../src/index.ts'
import type { DevListener } from '../../src/operations/bundler/dev-session.ts'
import { count } from '../../src/text/words.ts'
import { createDownloadLog } from '../download-log.ts'

type DevLog = Pick<DevListener, 'onBuilt' | 'onLayoutWarning' | 'onError'> & {
  onProgress: (event: ProgressEvent) => void
  warn: (message: string) => void
}

export function createDevLog(logger: Logger): DevLog {
  const log = (level: 'info' | 'warn' | 'error', message: string): void =>
    logger[level](`cuesmith: ${message}`, { timestamp: true })
  const printedByAsset = new Map<string, Set<string>>()
  const layoutMessages = new Set<string>()
  return {
    onProgress: createDownloadLog((message) => log('info', message)),
    warn: (message) => log('warn', message),
    onError: (error) => log('error', describeError(error)),
    onLayoutWarning({ message }) {
      if (!layoutMessages.has(message)) log('warn', message)
      layoutMessages.add(message)
    },
    onBuilt(key, { tracks, catalogs, warnings, errors }, isComplete) {
      for (const result of [...tracks, ...catalogs]) {
        const translated = result.translation?.translated
        if (translated)
          log('info', `${result.file}: ${count(translated, 'cues' in result ? 'cue' : 'message')} translated`)
      }
      const before = printedByAsset.get(key) ?? new Set()
      // A run that called no engine cannot tell whether an engine's failure is over.
      const now = new Set(isComplete ? [] : before)
      const isNew = (message: string): boolean => now.add(message) && !before.has(message)
      for (const { message } of warnings) if (isNew(message)) log('warn', message)
      for (const message of errors.map(describeError)) if (isNew(message)) log('error', message)
      printedByAsset.set(key, now)
    },
  }
}
