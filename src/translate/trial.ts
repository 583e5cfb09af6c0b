// Finds out within a few requests whether a model can do the work at all.
//
// A model is on trial until it has translated several texts in a row. Until then only so many requests go out
// together, whatever the concurrency. Once a few replies have failed, it gets single texts, which is the
// easiest task there is: a model that only met a bad cue or a content filter passes with those.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { CuesmithError } from '../errors.ts'
import { englishName } from '../text/language.ts'
import { count } from '../text/words.ts'
import { type Engine, LanguageError } from './engine.ts'

/** A model that has not passed after this many requests of any kind is given up. */
export const MAX_TRIAL_REQUESTS = 20
/** This many of them may be sent together. The rest go one at a time. */
const FIRST_WAVE = 14
/** The most requests of the first wave that optional passes may take. */
const FIRST_WAVE_PASSES = 8
/** A model passes with this many texts, from good replies with no bad one between. */
const TEXTS_TO_PASS = 4
/** After this many bad replies, texts are sent singly. */
const FAILURES_BEFORE_SINGLES = 3
/** A language is given up once this many more of its texts have failed alone than were accepted. */
const MAX_FAILED_ALONE = 10
/** A model that passed is tried again once its bad replies outnumber its accepted texts by this many. */
const FAILURES_BEFORE_RETRIAL = 8

/** What came of one translation request. */
export interface Attempt {
  /** Not counting texts that came back unchanged, such as names, which show nothing. */
  accepted: number
  rejected: number
  /** Why they were rejected. */
  reason: string
  /** Whether any of them was still in the source's language. */
  hasEcho: boolean
  /** Whether a single text was sent, and had not been sent alone before. */
  isFirstAlone: boolean
}

/** How a model has done since its trial began: in the whole run, or in one language. */
interface Standing {
  hasPassed: boolean
  /** The texts accepted from good replies, which are those with more accepted than rejected. */
  accepted: number
  acceptedInARow: number
  badReplies: number
  failedAlone: number
}

const newStanding = (): Standing => ({
  hasPassed: false,
  accepted: 0,
  acceptedInARow: 0,
  badReplies: 0,
  failedAlone: 0,
})

function update(standing: Standing, { accepted, rejected, isFirstAlone }: Attempt): Standing {
  if (accepted > rejected || rejected === 0) {
    const acceptedInARow = standing.acceptedInARow + accepted
    if (!standing.hasPassed && acceptedInARow >= TEXTS_TO_PASS)
      return { ...newStanding(), hasPassed: true, accepted: acceptedInARow }
    return { ...standing, accepted: standing.accepted + accepted, acceptedInARow }
  }
  const badReplies = standing.badReplies + 1
  if (standing.hasPassed && badReplies - standing.accepted >= FAILURES_BEFORE_RETRIAL) return newStanding()
  const failedAlone = standing.failedAlone + (isFirstAlone ? 1 : 0)
  return { ...standing, acceptedInARow: 0, badReplies, failedAlone }
}

/** The error for a model that cannot do the work. `to` is given if that holds only for one language. */
export function unusableModelError(engine: Engine, reason: string, to?: string): CuesmithError {
  const language = to === undefined ? '' : ` into ${englishName(to)}`
  const template = engine.model
    ? 'If this one only translates, set engine.prompt to its template.'
    : "Check that engine.prompt is the template on the model's page."
  return new (to === undefined ? CuesmithError : LanguageError)(
    'E_AI_SERVICE',
    `${engine.name} gives no usable translation${language}, after ${count(engine.usage.requests, 'request')}: ${reason}.`,
    {
      hint: `Try a larger model. ${template} On a small machine, use { provider: 'local' }. What was translated is kept.`,
    },
  )
}

export interface Trial {
  isOn(): boolean
  /** Whether texts in that language are to be sent singly. */
  wantsSingles(to: string): boolean
  /** Whether most of the texts so far were accepted, leaving aside the `ownFailures` of one text. */
  isCredible(ownFailures: number): boolean
  /** Whether the model is on trial and has yet to translate its first text. */
  isUntested(): boolean
  /** Whether the model mostly fails, and has answered in the source's language. */
  isEchoing(): boolean
  /** Why the model was given up for that language, if it was. */
  errorFor(to: string): CuesmithError | undefined
  /** Takes that many requests for a pass, if there is room for all of them at once. */
  reservePasses(requests: number): boolean
  /** Waits for a turn for one request of a pass. Returns undefined if the model is in too much doubt for it. */
  runPass<T>(send: () => Promise<T>): Promise<T | undefined>
  /** Waits for a turn for one translation request. Throws if the model is given up for every language. */
  runTranslation(to: string, send: () => Promise<Attempt | undefined>): Promise<void>
  /** Resolves when the next request has ended. */
  nextResult(): Promise<void>
}

/** Only a language model, which counts tokens, is put on trial. Any other engine has passed from the start. */
export function createTrial(engine: Engine): Trial {
  const isExempt = !engine.measure || engine.method !== 'chat'
  const languages = new Map<string, Standing>()
  const languageErrors = new Map<string, CuesmithError>()
  const waiting: (() => void)[] = []
  const totals = { accepted: 0, rejected: 0, hasEcho: false }
  let run = newStanding()
  let requests = 0
  let passes = 0
  let inFlight = 0
  let lastReason = ''

  const isOn = (): boolean => !isExempt && !run.hasPassed
  const isCredible = (ownFailures: number): boolean =>
    !isOn() || totals.accepted >= totals.rejected - ownFailures
  const standingIn = (to: string): Standing => languages.get(to) ?? newStanding()
  const nextResult = (): Promise<void> => new Promise((resolve) => waiting.push(resolve))

  async function track<T>(send: () => Promise<T>): Promise<T> {
    inFlight++
    try {
      return await send()
    } finally {
      inFlight--
      // Wait a turn, so that a batch which has just had its pass goes before those that still want one.
      void nextTurn().then(() => waiting.splice(0).forEach((resolve) => resolve()))
    }
  }

  function reservePasses(wanted: number): boolean {
    if (!isOn()) return true
    if (passes + wanted > FIRST_WAVE_PASSES || requests + wanted > FIRST_WAVE) return false
    passes += wanted
    requests += wanted
    return true
  }

  function record(to: string, attempt: Attempt): void {
    totals.accepted += attempt.accepted
    totals.rejected += attempt.rejected
    totals.hasEcho ||= attempt.hasEcho
    const { hasPassed } = run
    run = update(run, attempt)
    if (hasPassed && !run.hasPassed) requests = Math.min(FIRST_WAVE, FAILURES_BEFORE_RETRIAL + inFlight)
    if (attempt.rejected > 0) lastReason = attempt.reason
    const standing = update(standingIn(to), attempt)
    languages.set(to, standing)
    if (!standing.hasPassed && standing.failedAlone - standing.accepted >= MAX_FAILED_ALONE)
      languageErrors.set(to, unusableModelError(engine, lastReason, to))
  }

  /** At the limit, a model with no run of good replies still passes if most of its texts came through. */
  function passOrGiveUp(): void {
    if (run.badReplies < FAILURES_BEFORE_SINGLES) return
    if (run.accepted < TEXTS_TO_PASS || run.accepted <= run.failedAlone)
      throw unusableModelError(engine, lastReason)
    run = { ...newStanding(), hasPassed: true }
  }

  return {
    isOn,
    reservePasses,
    nextResult,
    wantsSingles(to) {
      const { hasPassed, badReplies } = standingIn(to)
      if (isExempt || hasPassed) return false
      return badReplies >= FAILURES_BEFORE_SINGLES || (isOn() && run.badReplies > 0 && requests > FIRST_WAVE)
    },
    errorFor: (to) => languageErrors.get(to),
    isCredible,
    isUntested: () => isOn() && totals.accepted === 0,
    isEchoing: () => totals.hasEcho && !isCredible(0),
    async runPass(send) {
      while (!reservePasses(1)) {
        if (inFlight > 0) await nextResult()
        else if (run.badReplies > 0) return undefined
        else {
          requests++
          break
        }
      }
      return track(send)
    },
    async runTranslation(to, send) {
      while (isOn() && requests >= FIRST_WAVE && inFlight > 0) await nextResult()
      if (languageErrors.has(to)) return
      if (isOn() && requests >= MAX_TRIAL_REQUESTS) passOrGiveUp()
      requests++
      await track(async () => {
        const attempt = await send()
        if (attempt && !isExempt) record(to, attempt)
      })
    },
  }
}
