// Starts a rebuild in a watch mode when a new file appears. Bundlers can watch whole folders, but those often
// hold the bundler's own output, and the builds would never end. So they watch one file, which is touched here.
import { randomBytes } from 'node:crypto'
import { rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Bundling } from './bundling.ts'

const LOOK_EVERY_MS = 400

export interface RebuildTrigger {
  /** The file for the bundler to watch. It is not in the cache, because watchers skip `node_modules`. */
  path: string
  /** Creates the file, for a watcher that needs it to exist. */
  open(): void
  /** Call it when a build ends. It lasts until the next call, or `pause`. */
  follow(bundling: Promise<Bundling> | undefined): void
  pause(): void
  close: () => void
}

export function createRebuildTrigger(): RebuildTrigger {
  const path = join(tmpdir(), `cuesmith-rebuild-${randomBytes(8).toString('hex')}`)
  let followed: Promise<Bundling> | undefined
  let exists = false

  function close(): void {
    followed = undefined
    if (exists) rmSync(path, { force: true })
    exists = false
    process.off('exit', close)
  }

  function touch(): void {
    writeFileSync(path, String(Date.now()))
    if (!exists) process.on('exit', close)
    exists = true
  }

  async function look(bundling: Promise<Bundling>): Promise<void> {
    if (followed !== bundling) return
    // A project that cannot be read has failed its build with the reason, and may be mended by the next look.
    const hasNewFiles = await bundling.then((opened) => opened.hasNewFiles()).catch(() => false)
    if (followed !== bundling) return
    if (hasNewFiles) touch()
    else lookSoon(bundling)
  }

  function lookSoon(bundling: Promise<Bundling>): void {
    setTimeout(() => void look(bundling), LOOK_EVERY_MS).unref()
  }

  return {
    path,
    open: () => (exists ? undefined : touch()),
    follow(bundling) {
      followed = bundling
      if (bundling) lookSoon(bundling)
    },
    pause: () => void (followed = undefined),
    close,
  }
}
