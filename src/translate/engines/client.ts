// Sends a run's requests to one provider. Retries transient failures, and stops all workers on a permanent one.
import { setTimeout as sleep } from 'node:timers/promises'
import { CuesmithError } from '../../errors.ts'
import type { Reply } from '../engine.ts'
import type { Failure } from './diagnose.ts'
import type { Account } from './endpoint.ts'
import type { HttpReply, Limits, NoReply } from './http.ts'
import type { EngineContext } from './options.ts'
import { createPacer } from './pacing.ts'
import { providerError, quoteDetail } from './provider-errors.ts'

export type ClientOptions = Pick<EngineContext, 'requestsPerMinute' | 'signal' | 'onThrottle'>

export interface Client {
  /** `send` makes one attempt, and `read` says what its reply means. Throws if a failure is given up on. */
  request<T>(
    send: (limits: Limits) => Promise<HttpReply | NoReply>,
    read: (reply: HttpReply) => { result: T } | Failure,
  ): Promise<T>
  /** To be called for each request that the provider has worked on, even if its answer is unusable. */
  noteAnswer(): void
  /** Returns the problem of a request that the provider rejected. Throws if it would reject any request. */
  toProblem(rejection: Rejection): Promise<Pick<Reply, 'problem' | 'isDeclined'>>
}

/**
 * A 400 may be about a request's size, about one of its texts, or about the account, as for a spending limit.
 * Halving the batch rules out the first. Sending a harmless text then tells the other two apart.
 */
interface Rejection {
  reason: string
  textCount: number
  /** Sends a request with this text alone, and returns whether it is rejected too. */
  isRejected(text: string): Promise<boolean>
}

type Kind = (Failure | NoReply)['kind']

/**
 * The most attempts at one request, by kind of failure. A permanent failure gets one. Bad translations are
 * retried in retry-batch.ts.
 */
const MAX_ATTEMPTS: Partial<Record<Kind, number>> = {
  unreachable: 4,
  timeout: 3,
  broken: 5,
  failing: 5,
  busy: 6,
}
/** Failures that one request may have caused. The others affect every request. */
const OWN_FAILURES = new Set<Kind>(['timeout', 'broken', 'failing'])
/** Extra attempts once the provider has answered in this run: enough to outlast a per-minute rate limit. */
const EXTRA_ATTEMPTS_WHEN_BUSY = 3
const FIRST_WAIT_MS = 400
const MAX_WAIT_MS = 300_000
/** How often a server that is loading its model is asked, and for how long. */
const LOADING = { pollMs: 1500, totalMs: 75_000 }
const HARMLESS_TEXT = 'Good morning.'
/**
 * How long a reply's body may stall. It doubles after each timeout, because a proxy may send the headers long
 * before the model has finished.
 */
const FIRST_STALL_MS = 15_000

/** Exponential, with a jitter of 25% each way so that workers do not retry together. */
const backOffMs = (earlierFailures: number): number =>
  FIRST_WAIT_MS * 2 ** earlierFailures * (0.75 + Math.random() / 2)

export function createClient(account: Account, options: ClientOptions): Client {
  const pacer = createPacer(options.requestsPerMinute)
  /** For each reason of a rejection, whether a harmless text was rejected after it. */
  const probes = new Map<string, Promise<boolean>>()
  const halt = new AbortController()
  const waitSignal = AbortSignal.any([options.signal, halt.signal])
  let hasAnswered = false

  function giveUp(failure: Failure | NoReply): never {
    const error = providerError(account, failure)
    if (!OWN_FAILURES.has(failure.kind)) halt.abort(error)
    throw error
  }

  /** Asks again every few seconds, unless the server names a longer wait. */
  async function waitForModel(failure: Failure, earlierFailures: number): Promise<void> {
    const waitMs = Math.max(failure.waitMs ?? 0, LOADING.pollMs)
    if (earlierFailures * waitMs >= LOADING.totalMs || waitMs > MAX_WAIT_MS) giveUp(failure)
    await sleep(waitMs, undefined, { signal: waitSignal })
  }

  async function waitOrGiveUp(failure: Failure | NoReply, earlierFailures: number): Promise<void> {
    const { kind } = failure
    const askedMs = 'waitMs' in failure ? failure.waitMs : undefined
    const extraAttempts = kind === 'busy' && hasAnswered ? EXTRA_ATTEMPTS_WHEN_BUSY : 0
    const waitMs = askedMs === undefined ? backOffMs(earlierFailures) : Math.max(askedMs, 0)
    if (earlierFailures + 1 >= (MAX_ATTEMPTS[kind] ?? 1) + extraAttempts || waitMs > MAX_WAIT_MS)
      giveUp(failure)
    if (kind === 'busy' || askedMs !== undefined) {
      pacer.pause(waitMs)
      options.onThrottle?.(waitMs)
    } else await sleep(waitMs, undefined, { signal: waitSignal })
  }

  const request: Client['request'] = async (send, read) => {
    const failures = new Map<Kind, number>()
    for (;;) {
      await pacer.waitForTurn(waitSignal)
      const stallMs = FIRST_STALL_MS * 2 ** (failures.get('timeout') ?? 0)
      // A request in flight is already paid for, so only the user's signal aborts it, and `halt` does not.
      const reply = await send({ totalMs: account.timeoutMs, stallMs, signal: options.signal })
      const outcome = 'kind' in reply ? reply : read(reply)
      if ('result' in outcome) return outcome.result
      const earlierFailures = failures.get(outcome.kind) ?? 0
      failures.set(outcome.kind, earlierFailures + 1)
      if (outcome.kind === 'loading') await waitForModel(outcome, earlierFailures)
      else await waitOrGiveUp(outcome, earlierFailures)
    }
  }

  return {
    request: (send, read) =>
      request(send, read).catch((error: unknown) => {
        // An aborted wait throws a generic AbortError. Throw the reason for the abort in its place.
        throw waitSignal.aborted && !(error instanceof CuesmithError) ? waitSignal.reason : error
      }),
    noteAnswer() {
      hasAnswered = true
      pacer.relax()
    },
    async toProblem(rejection) {
      const { reason, textCount } = rejection
      if (textCount === 1 && !probes.has(reason)) probes.set(reason, rejection.isRejected(HARMLESS_TEXT))
      if (await probes.get(reason)) giveUp({ kind: 'denied', detail: reason })
      return { problem: `the request was refused (${quoteDetail(account, reason)})`, isDeclined: true }
    },
  }
}
