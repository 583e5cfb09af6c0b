// A lock between processes. Lock libraries rely on a heartbeat alone, so they wait for a killed process's
// lock to expire, and steal it from a bundler whose event loop is busy. Here a claim names its process, so a
// dead owner is detected at once and the timeout can be long.
import { randomBytes } from 'node:crypto'
import { readdir, rmdir, stat, utimes } from 'node:fs/promises'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { systemCode } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { retryWhileBusy, unlessMissing } from './files.ts'
import { makeFolder, writing } from './write-errors.ts'

const HEARTBEAT_MS = 5000
/** The timeout for a claim whose process cannot be checked: it is on another host, or its id was reused. */
const ABANDONED_AFTER_MS = 60_000
/**
 * The wait between attempts is random, so that contenders do not collide again. Its range grows by `step`.
 */
const RETRY_MS = { min: 10, step: 20, maxRange: 200 }
/** A lock that is free again within this many attempts is not worth a message. */
const SILENT_ATTEMPTS = 5
const HOST = fingerprint(hostname())

interface LockOptions {
  signal?: AbortSignal
  /** Called once if another run holds the lock. */
  onWait?: () => void
}

const withdraw = (claim: string): Promise<void> => unlessMissing(retryWhileBusy(() => rmdir(claim)))

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return systemCode(error) === 'EPERM'
  }
}

async function isAbandoned(folder: string, claim: string): Promise<boolean> {
  const [, host, pid] = claim.split('.')
  if (host === HOST && !isRunning(Number(pid))) return true
  const beat = await unlessMissing(stat(join(folder, claim)))
  return !beat || Date.now() - beat.mtimeMs > ABANDONED_AFTER_MS
}

async function hasRival(folder: string, prefix: string, own: string): Promise<boolean> {
  for (const claim of (await unlessMissing(readdir(folder))) ?? []) {
    if (claim === own || !claim.startsWith(prefix)) continue
    if (!(await isAbandoned(folder, claim))) return true
    await withdraw(join(folder, claim))
  }
  return false
}

/**
 * Runs `task` while no other process or task holds `key`. Each contender creates a claim and then looks for
 * others. If two do so at once, at least one sees the other, withdraws and retries. Claims are empty folders,
 * which git never lists.
 */
export async function withLock<T>(
  folder: string,
  key: string,
  task: () => Promise<T>,
  options: LockOptions = {},
): Promise<T> {
  const prefix = `${fingerprint(key, 16)}.`
  const own = `${prefix}${HOST}.${process.pid}.${randomBytes(4).toString('hex')}`
  const claim = join(folder, own)
  for (let attempt = 0; ; attempt++) {
    options.signal?.throwIfAborted()
    if (attempt === 0 || !(await hasRival(folder, prefix, own))) {
      await writing(folder, makeFolder(claim))
      if (!(await hasRival(folder, prefix, own))) break
      await withdraw(claim)
    }
    if (attempt === SILENT_ATTEMPTS) options.onWait?.()
    await sleep(RETRY_MS.min + Math.random() * Math.min(RETRY_MS.maxRange, RETRY_MS.step * (attempt + 1)))
  }
  const heartbeat = setInterval(() => {
    // A failed heartbeat is harmless unless all fail for `ABANDONED_AFTER_MS`.
    utimes(claim, new Date(), new Date()).catch(() => {})
  }, HEARTBEAT_MS).unref()
  try {
    return await task()
  } finally {
    clearInterval(heartbeat)
    await withdraw(claim)
  }
}
