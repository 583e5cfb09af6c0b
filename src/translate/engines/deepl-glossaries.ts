// Lends a batch a glossary on DeepL's server: one is created with the batch's terms, and deleted after it.
//
// A lasting glossary would take fewer calls, but a free account has room for only one. Projects, concurrent
// runs and variants such as pt-BR and pt-PT would all have to share its one dictionary for a language, and
// would overwrite each other's terms unnoticed.
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import pLimit from 'p-limit'
import { z } from 'zod'
import { englishName } from '../../text/language.ts'
import { type Batch, isEngineError } from '../engine.ts'
import type { Term } from '../guidance.ts'
import type { Call, DeeplApi, Refusal } from './deepl-api.ts'
import { languageCodeOf } from './deepl-languages.ts'
import { isFreeDeeplKey } from './endpoint.ts'
import { quoteDetail } from './provider-errors.ts'

/** Both are undefined for a batch with no terms. */
export interface Glossary {
  id?: string
  /** Why the terms could not be given to DeepL. */
  whyNot?: string
}

export type WithGlossary = <T>(batch: Batch, task: (glossary: Glossary) => Promise<T>) => Promise<T>

const PATH = '/v3/glossaries'
/** Only a glossary with such a name is ever deleted. */
const OWN_NAME = /^cuesmith-temporary-[\da-f]{8}$/
/**
 * One of ours that is older was left by a killed run. If a slow run still needs it, DeepL refuses that run's
 * request, and the batch is sent again.
 */
const ABANDONED_AFTER_MS = 60_000
/** How often to look whether another run has given back the account's last free place. */
const POLL_MS = 500
/** An account counts as full if it refuses a glossary this many times in a row while it holds none of ours. */
const REFUSALS_WHEN_FULL = 2
const MAX_ENTRY_BYTES = 1024
const DELETE_LIMITS = { totalMs: 5000, stallMs: 5000 }

const createdSchema = z.object({ glossary_id: z.string() })
const listSchema = z.object({
  glossaries: z.array(createdSchema.extend({ name: z.string(), creation_time: z.string() })),
})

/** One entry with a control character, space at its ends, or a repeated source would fail the whole glossary. */
function toEntries(terms: Term[]): string {
  const tidy = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim()
  const isAllowed = (text: string): boolean => text !== '' && Buffer.byteLength(text) <= MAX_ENTRY_BYTES
  const entries = new Map(terms.map(({ source, target }) => [tidy(source), tidy(target)]))
  return [...entries]
    .filter((entry) => entry.every(isAllowed))
    .map((entry) => entry.join('\t'))
    .join('\n')
}

/** DeepL gives 456 for this as well as for a spent quota. */
const isAccountFull = ({ detail }: Refusal): boolean => /too many glossaries/i.test(detail)

export function createGlossaries(api: DeeplApi, signal: AbortSignal): WithGlossary {
  const limit = pLimit(isFreeDeeplKey(api.account.key) ? 1 : Infinity)
  /** Why a pair of languages gets no glossary for the rest of the run. */
  const refusedPairs = new Map<string, string>()
  const inUse = new Set<string>()
  /** When each of our glossaries counts as abandoned. */
  const expiries = new Map<string, number>()
  let firstSweep: Promise<unknown> | undefined

  async function remove(id: string): Promise<void> {
    inUse.delete(id)
    expiries.set(id, 0)
    const call: Call = { method: 'DELETE', path: `${PATH}/${encodeURIComponent(id)}` }
    // The first attempt bypasses the client, so that a run that was stopped or interrupted still cleans up.
    const reply = await api.send(call, DELETE_LIMITS)
    if ('status' in reply && (reply.status < 300 || reply.status === 404)) return
    // The translation is paid for, and must not be lost to this. A later sweep deletes the glossary.
    await api.call(call, z.unknown()).catch((error: unknown) => {
      if (!isEngineError(error) && !signal.aborted) throw error
    })
  }

  /** Deletes our abandoned glossaries. Returns whether one of ours is still in use, here or in another run. */
  async function sweep(): Promise<boolean> {
    const listed = await api.call({ method: 'GET', path: PATH }, listSchema)
    const ours = 'data' in listed ? listed.data.glossaries.filter(({ name }) => OWN_NAME.test(name)) : []
    let isAnyInUse = false
    for (const { glossary_id: id, creation_time: created } of ours) {
      // If this machine's clock is behind DeepL's, the age counts from when the glossary was first seen.
      const expiry =
        expiries.get(id) ?? Math.min(Date.parse(created) || Infinity, Date.now()) + ABANDONED_AFTER_MS
      expiries.set(id, expiry)
      if (inUse.has(id) || Date.now() < expiry) isAnyInUse = true
      else await remove(id)
    }
    return isAnyInUse
  }

  async function create(dictionary: object): Promise<{ id: string } | Refusal> {
    await (firstSweep ??= sweep())
    const name = `cuesmith-temporary-${randomBytes(4).toString('hex')}`
    const call: Call = { method: 'POST', path: PATH, body: { name, dictionaries: [dictionary] } }
    for (let refusals = 1; ; refusals++) {
      const created = await api.call(call, createdSchema)
      if ('data' in created) return { id: created.data.glossary_id }
      if (!isAccountFull(created) || refusals > REFUSALS_WHEN_FULL) return created
      limit.concurrency = 1
      while (await sweep()) {
        refusals = 0
        await sleep(POLL_MS, undefined, { signal }).catch(() => signal.throwIfAborted())
      }
    }
  }

  function describeRefusal(refusal: Refusal, { from, to }: Batch): string {
    if (isAccountFull(refusal)) return 'the DeepL account has no room for another glossary'
    if (/language|_lang/i.test(refusal.detail))
      return `DeepL has no glossaries from ${englishName(from)} into ${englishName(to)}`
    return `DeepL refused the glossary with ${quoteDetail(api.account, refusal.detail)}`
  }

  async function borrow(batch: Batch, dictionary: object): Promise<Glossary> {
    const pair = `${batch.from} ${batch.to}`
    if (refusedPairs.has(pair)) return { whyNot: refusedPairs.get(pair) }
    const created = await create(dictionary)
    if ('id' in created) {
      inUse.add(created.id)
      return created
    }
    const whyNot = describeRefusal(created, batch)
    // A fault in these entries says nothing about the next batch's.
    if (!/entries/i.test(created.detail)) refusedPairs.set(pair, whyNot)
    return { whyNot }
  }

  return async (batch, task) => {
    const entries = toEntries(batch.terms)
    const source = languageCodeOf(batch.from)
    if (entries === '') return task({})
    if (source === undefined)
      return task({ whyNot: 'DeepL takes a glossary only if the source language is given' })
    const dictionary = {
      source_lang: source.toLowerCase(),
      target_lang: languageCodeOf(batch.to)?.toLowerCase(),
      entries,
      entries_format: 'tsv',
    }
    return limit(async () => {
      const glossary = await borrow(batch, dictionary)
      try {
        return await task(glossary)
      } finally {
        if (glossary.id !== undefined) await remove(glossary.id)
      }
    })
  }
}
