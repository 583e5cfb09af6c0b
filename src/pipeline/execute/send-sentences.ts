// Sends whole sentences, and spreads each translation over the sentence's cues.
import { showsEngineText, wordsOf } from '../../plan/cues/markup-codec.ts'
import { hashOfCues, splitIntoPieces, toPiece } from '../../plan/cues/pieces.ts'
import type { Sentence, SentencePlan } from '../../plan/cues/plan-sentences.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { flagForReview } from '../../plan/policy.ts'
import type { Entry, Piece } from '../../store/translation-record.ts'
import { speakerOf } from '../../subtitles/cues.ts'
import { joinSegments } from '../../subtitles/segments.ts'
import { joinParts, type Part } from '../../subtitles/sentences.ts'
import { spread } from '../../subtitles/spread.ts'
import { NUMBERED_TAGS, stripTags } from '../../text/numbered-tags.ts'
import type { Line } from '../../translate/batches.ts'
import type { Reference } from '../../translate/engine.ts'
import type { JobOutcome } from '../../translate/translator.ts'

/** The translation of one cue. */
export interface CueText {
  text: string
  pieces?: Piece[]
}

export interface SentenceJob {
  settings: LocaleSettings
  referenceOf: (entry: Entry) => Reference | undefined
  translate(lines: Line[], onTranslated: (texts: Map<number, string>) => Promise<void>): Promise<JobOutcome>
  /** Called with the cues whose pieces have all come, by their indexes. */
  onTranslated(cues: Map<number, CueText>): Promise<void>
}

/** Each cue numbers its tags from 1. This numbers them through the sentence, and can turn them back. */
function renumber(parts: Part[]): { texts: string[]; restore: (text: string) => string } {
  const originals: string[] = []
  const texts = parts.map(({ segment }) => {
    const numbers = new Map<string, number>()
    return segment.text.replace(NUMBERED_TAGS, (_, closing: string, number: string, selfClosing: string) => {
      if (!numbers.has(number)) numbers.set(number, originals.push(number))
      return `<${closing}${numbers.get(number)}${selfClosing}>`
    })
  })
  const restore = (text: string): string =>
    text.replace(
      NUMBERED_TAGS,
      (_, closing: string, number: string, selfClosing: string) =>
        `<${closing}${originals[Number(number) - 1]}${selfClosing}>`,
    )
  return { texts, restore }
}

/** What a person wrote for a part. Their words can be told from the rest of a cue only if it has no rest. */
function personsWords({ track, cues }: SentencePlan, { cue }: Part): string | undefined {
  const words = wordsOf(track.entries[cue]?.edit).map((markup) => track.codec.tagged(markup).text)
  return words.length > 0 && cues[cue]?.segments.length === 1 ? words.join(' ') : undefined
}

function recordedPiece({ track, cues }: SentencePlan, { cue, index }: Part): string | undefined {
  const entry = track.entries[cue]
  return entry && splitIntoPieces(entry, cues[cue]?.segments.length ?? 0)?.[index]
}

/** For context. A draft is not shown, since a model would copy its mistakes. */
function translationOf(plan: SentencePlan, parts: Part[]): string | undefined {
  const texts = parts.flatMap(
    (part) =>
      personsWords(plan, part) ??
      (plan.track.entries[part.cue]?.draft ? [] : (recordedPiece(plan, part) ?? [])),
  )
  return texts.length === parts.length ? stripTags(joinParts(texts)) : undefined
}

export function toSentenceLines(
  plan: SentencePlan,
  referenceOf: SentenceJob['referenceOf'],
  sentences = plan.sentences,
): Line[] {
  const cueOf = (part: Part | undefined) => plan.cues[part?.cue ?? -1]?.cue
  return sentences.map(({ parts, isWanted }, index): Line => {
    const text = joinParts(renumber(parts).texts)
    const first = cueOf(parts[0])
    const pauseMs =
      (cueOf(sentences[index + 1]?.parts[0])?.startMs ?? Infinity) - (cueOf(parts.at(-1))?.endMs ?? 0)
    if (!isWanted) return { text, translation: translationOf(plan, parts), pauseMs }
    const entries = parts.flatMap(({ cue }) => plan.track.entries[cue] ?? [])
    const unit = {
      text,
      reference: entries.map(referenceOf).find(Boolean),
      speaker: first && speakerOf(first),
    }
    return { text, translation: undefined, pauseMs, unit }
  })
}

/**
 * A person's words stay when another cue of their sentence changes. But they may hold words of that cue, so they
 * are flagged if the engine's words for their cue no longer occur in the sentence.
 */
function flagIfAffected(plan: SentencePlan, part: Part, hash: string, translation: string): void {
  const entry = plan.track.entries[part.cue]
  const before = entry?.pieces?.[part.index]?.[1]
  const letters = (text = ''): string =>
    stripTags(text)
      .replace(/[^\p{L}\p{N}]/gu, '')
      .toLowerCase()
  if (!entry || showsEngineText(entry) || before === undefined || before === hash) return
  const piece = recordedPiece(plan, part)?.slice(part.segment.lead.length)
  if (!letters(translation).includes(letters(piece))) flagForReview(entry, wordsOf(entry.edit))
}

interface Placed {
  text: string
  piece: Piece
}

/** Gathers pieces until a cue has all of its own. */
function createAssembler(plan: SentencePlan) {
  const { track, cues, sentences } = plan
  const slots = cues.map(({ segments }) => segments.map((): Placed | undefined => undefined))
  for (const part of sentences.flatMap(({ parts, isWanted }) => (isWanted ? [] : parts))) {
    const text = recordedPiece(plan, part)
    const piece = track.entries[part.cue]?.pieces?.[part.index]
    const own = slots[part.cue]
    if (own && text !== undefined && piece) own[part.index] = { text, piece }
  }
  return (part: Part, words: string, sentence?: Parameters<typeof toPiece>[1]): CueText | undefined => {
    const own = slots[part.cue] ?? []
    const text = part.segment.lead + words + part.segment.trail
    own[part.index] = { text, piece: toPiece(text, sentence) }
    if (!own.every((placed) => placed !== undefined)) return undefined
    const pieces = own.map(({ piece }) => piece)
    return {
      text: joinSegments(
        cues[part.cue]?.segments ?? [],
        own.map((placed) => placed.text),
      ),
      pieces: pieces.some(({ length }) => length > 1) ? pieces : undefined,
    }
  }
}

/**
 * A sentence whose translation is unusable, or cannot be spread, is sent again cue by cue. The outcome's indexes
 * are those of cues.
 */
export async function sendSentences(plan: SentencePlan, job: SentenceJob): Promise<JobOutcome> {
  const place = createAssembler(plan)
  const done = new Set<Part>()

  /** Returns the cues that the translation completes. */
  function take({ parts }: Sentence, translation: string): [number, CueText][] {
    const { texts, restore } = renumber(parts)
    const slots = parts.map((part, index) => ({
      source: texts[index] ?? '',
      durationMs: part.durationMs,
      fixed: personsWords(plan, part),
    }))
    const pieces = spread(translation, slots, job.settings)
    if (!pieces) return []
    const first = parts[0]?.cue ?? 0
    const hash = hashOfCues(plan.track, first, first + parts.length)
    return parts.flatMap((part, index): [number, CueText][] => {
      done.add(part)
      flagIfAffected(plan, part, hash, translation)
      const sentence = parts.length > 1 ? { hash, position: index + 1, size: parts.length } : undefined
      const cue = place(part, restore(pieces[index] ?? ''), sentence)
      return cue ? [[part.cue, cue]] : []
    })
  }

  async function send(sentences: Sentence[]): Promise<JobOutcome> {
    const outcome = await job.translate(toSentenceLines(plan, job.referenceOf, sentences), (texts) =>
      job.onTranslated(
        new Map(
          [...texts].flatMap(([index, text]) => (sentences[index] ? take(sentences[index], text) : [])),
        ),
      ),
    )
    const byCue = (reasons: Map<number, string>, pick: (parts: Part[]) => Part[]): Map<number, string> =>
      new Map(
        [...reasons].flatMap(([index, why]) =>
          pick(sentences[index]?.parts ?? []).map(({ cue }) => [cue, why] as const),
        ),
      )
    return {
      ...outcome,
      refused: byCue(outcome.refused, (parts) => parts.filter(({ cue }) => plan.due.has(cue))),
      doubtful: byCue(outcome.doubtful, (parts) => parts.slice(0, 1).filter((part) => done.has(part))),
    }
  }

  // Every word of these cues was one to remove.
  const emptied = [...plan.due].filter((cue) => plan.cues[cue]?.segments.length === 0)
  if (emptied.length > 0) await job.onTranslated(new Map(emptied.map((cue) => [cue, { text: '' }])))
  const whole = await send(plan.sentences)
  const isLeft = ({ parts, isWanted }: Sentence): boolean =>
    isWanted && !parts.every((part) => done.has(part))
  const canRetry = plan.sentences.some((sentence) => isLeft(sentence) && sentence.parts.length > 1)
  // An error with no refusals is the engine's own, such as a missing key, and another form would not help.
  if (!canRetry || (whole.error && whole.refused.size === 0)) return whole

  const isRetried = (sentence: Sentence): boolean =>
    isLeft(sentence) && (sentence.parts.length > 1 || whole.error !== undefined)
  const retried = new Set(
    plan.sentences.filter(isRetried).flatMap(({ parts }) => parts.map(({ cue }) => cue)),
  )
  const byCue = await send(
    plan.sentences.flatMap((sentence) => {
      if (!isRetried(sentence)) return { ...sentence, isWanted: false }
      return sentence.parts.map((part) => ({
        parts: [part],
        isWanted: showsEngineText(plan.track.entries[part.cue] ?? {}),
      }))
    }),
  )
  const stillRefused = [...whole.refused].filter(
    ([cue]) =>
      !retried.has(cue) ||
      plan.sentences.some(
        (sentence) => isLeft(sentence) && !isRetried(sentence) && sentence.parts[0]?.cue === cue,
      ),
  )
  return {
    error: byCue.error,
    refused: new Map([...stillRefused, ...byCue.refused]),
    doubtful: new Map([...whole.doubtful, ...byCue.doubtful]),
    skipped: new Map([...whole.skipped, ...byCue.skipped]),
  }
}
