import { statSync } from 'node:fs'
import type { ViteDevServer } from 'vite'
import { OUTDATED_EVENT } from './dev-server-api.ts'

/** Vite's watcher drops a change that comes within 50 ms of the last one to that file. */
const LOOK_AGAIN_MS = 70

function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path)
    return `${size} ${mtimeMs}`
  } catch {
    // A removed file gets an event of its own.
    return ''
  }
}

/** Reports each event for a file that `isWanted`, and never misses the last of several quick saves. */
export function onFileEvents(
  server: ViteDevServer,
  isWanted: (path: string) => boolean,
  listener: (event: string, path: string) => void,
): void {
  function report(event: string, path: string): void {
    if (event === OUTDATED_EVENT || !isWanted(path)) return
    const stamp = stampOf(path)
    listener(event, path)
    setTimeout(() => ![stamp, ''].includes(stampOf(path)) && report('change', path), LOOK_AGAIN_MS).unref()
  }
  server.watcher.on('all', report)
}
