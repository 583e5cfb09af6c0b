// Any history of changes to a source and corrections to its translation, against a model of what must hold.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { translateCues } from '../../../src/pipeline/execute/send-cues.ts'
import { planTranslation } from '../../../src/plan/cues/plan-translation.ts'
import { markWritten } from '../../../src/plan/policy.ts'
import { createLocaleSettingsLoader } from '../../../src/project/read/locale-settings.ts'
import { diskFiles } from '../../../src/store/project-files.ts'
import { formatTranslationRecord, parseTranslationRecord } from '../../../src/store/translation-record.ts'
import { parseSubtitle } from '../../../src/subtitles/read.ts'
import { writeSubtitle } from '../../../src/subtitles/write.ts'
import { createFunctionEngine } from '../../../src/translate/engines/function.ts'
import { createTranslator } from '../../../src/translate/translator.ts'
import { parseSrt, srt } from '../../support/cues.js'

const { signal } = new AbortController()
const settings = await createLocaleSettingsLoader({
  files: diskFiles(import.meta.dirname),
  config: { readability: { lineLength: 500 } },
})('en', 'fr')

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150)
const at = fc.nat(1000)
const step = fc.oneof(
  fc.record({ do: fc.constant('insert'), at, repeats: fc.boolean() }),
  fc.record({
    do: fc.constantFrom('reword', 'delete', 'nudge', 'correct', 'correct', 'retime', 'split', 'merge'),
    at,
  }),
  fc.record({
    do: fc.constantFrom('shift', 'shiftBoth'),
    at,
    ms: fc.constantFrom(40, 1500, 4000, 8000, 61_000),
  }),
  fc.record({ do: fc.constant('move'), at, to: at }),
  fc.record({ do: fc.constantFrom('build', 'build', 'build', 'failedBuild', 'force', 'loseFile') }),
)

class World {
  /** What each source cue must become: `engineText` is the engine's, and `person` has the cues that a person put in its place. */
  cues = []
  /** The translation file's cues, each with the source cue that it stands for. */
  file
  record
  serial = 0
  /** Changes to equal lines between two builds can be read in more than one way, so they get a build each. */
  isBuilt = false

  constructor(length, isGrid) {
    for (let index = 0; index < length; index++) {
      const start = index * 4000 + (isGrid ? 0 : (index * 137) % 400)
      this.cues.push({
        start,
        end: start + (isGrid ? 2000 : 1600 + ((index * 91) % 500)),
        text: index % 3 === 1 ? 'Yes' : this.newText(),
      })
    }
  }

  newText = () => `Sentence ${++this.serial}`

  expected() {
    return this.cues.flatMap((cue) => {
      const parts = cue.person ?? [{}]
      return parts.map((part) => ({
        owner: cue,
        start: cue.start + (part.start ?? 0),
        end: (part.until ?? cue).end + (part.end ?? 0),
        text: part.text ?? cue.engineText,
      }))
    })
  }

  plan(force) {
    const read = (text) => parseSubtitle(text, 'a.srt').document
    const record = this.record && parseTranslationRecord(this.record, 'record')[0]
    return planTranslation({
      source: read(srt(this.cues)),
      from: 'en',
      record,
      translation: this.file && read(srt(this.file)),
      file: 'a.fr.srt',
      engine: 'final',
      settings,
      force,
    })
  }

  async build({ force = false, fails = false } = {}) {
    const plan = this.plan(force)
    this.record = formatTranslationRecord(plan.record)
    if (fails && plan.missing.length > 0) return
    const wanted = this.cues.filter(
      (cue) => (force || !cue.engineText) && (cue.person ?? [{}]).some(({ text }) => !text),
    )
    // Each reply is unique, so that a translation on the wrong one of two equal lines shows.
    const replies = []
    const engine = createFunctionEngine(
      (texts) => texts.map((text) => replies[replies.push(`${text} in French ${++this.serial}`) - 1]),
      { signal },
    )
    const save = async (record) => void (this.record = formatTranslationRecord(record))
    await translateCues(plan, createTranslator(engine, 1, signal), {
      from: 'en',
      settings,
      by: 'test',
      save,
      onProgress() {},
    })
    expect(replies.map((reply) => reply.replace(/ in French.*/, ''))).toEqual(wanted.map(({ text }) => text))
    wanted.forEach((cue, index) => (cue.engineText = replies[index]))

    const final = this.plan(false)
    markWritten(final.record)
    this.record = formatTranslationRecord(final.record)
    this.file = this.expected()
    expect(parseSrt(writeSubtitle(final.document))).toEqual(
      this.file.map(({ start, end, text }) => ({ start, end, text })),
    )
    const again = this.plan(false)
    expect({ isFileCurrent: again.isFileCurrent, record: formatTranslationRecord(again.record) }).toEqual({
      isFileCurrent: true,
      record: this.record,
    })
    for (const cue of this.cues) cue.built = { ...cue }
    this.isBuilt = true
  }

  shiftFrom(index, ms, cues = this.cues) {
    for (const cue of cues.slice(index)) Object.assign(cue, { start: cue.start + ms, end: cue.end + ms })
  }

  insert(index, cue) {
    const start = this.cues[index]?.start ?? this.cues.at(-1).end + 2000
    this.shiftFrom(index, 4000)
    this.cues.splice(index, 0, Object.assign(cue, { end: start + cue.end - cue.start, start }))
  }

  breakMerge(cue) {
    for (const member of cue.mergedWith ?? [])
      Object.assign(member, { person: undefined, mergedWith: undefined })
  }

  async changeSource(action) {
    const index = action.at % this.cues.length
    const cue = this.cues[index]
    const isTiming = action.do === 'shift' || action.do === 'nudge'
    const hasTwins = cue.text === 'Yes' || action.repeats
    if (!isTiming && (hasTwins || !this.isBuilt)) await this.build()
    if (action.do === 'shift') {
      if (cue.person?.length !== 0) this.shiftFrom(index, action.ms)
    } else if (action.do === 'nudge') {
      if (!cue.person) cue.end += 30
    } else if (action.do === 'insert') {
      // A repeated line could rightly reuse the translation of a deleted one, or be read as its neighbour.
      const repeats =
        action.repeats && !this.hasLostTwin && cue.text !== 'Yes' && this.cues[index - 1]?.text !== 'Yes'
      if (cue.person?.length !== 0)
        this.insert(index, { start: 0, end: 1900, text: repeats ? 'Yes' : this.newText() })
    } else if (action.do === 'reword') {
      this.hasLostTwin ||= hasTwins
      this.breakMerge(cue)
      const [only, other] = cue.person ?? []
      Object.assign(cue, {
        text: this.newText(),
        engineText: undefined,
        person: !other && only?.start ? [{ ...only, text: undefined }] : undefined,
      })
    } else if (action.do === 'delete' && this.cues.length > 3) {
      this.hasLostTwin ||= hasTwins
      this.breakMerge(cue)
      this.cues.splice(index, 1)
    } else if (action.do === 'move' && !hasTwins && !this.cues.some(({ mergedWith }) => mergedWith)) {
      // Moving past equal lines can be read as their moving instead, so it passes none.
      const to = action.to % (this.cues.length - 1)
      if (this.cues.slice(Math.min(index, to), Math.max(index, to) + 1).some(({ text }) => text === 'Yes'))
        return
      this.cues.splice(index, 1)
      this.insert(to, cue)
    }
    this.isBuilt &&= isTiming
    if (hasTwins && !isTiming) await this.build()
  }

  /** A person works on the file as it is, which may be on an earlier timeline than the source by now. */
  changeTranslation(action) {
    const index = action.at % this.file.length
    const [shown, next] = this.file.slice(index)
    const cue = shown.owner
    const isPlain = (part) =>
      part &&
      this.cues.includes(part.owner) &&
      part.owner.text === part.owner.built.text &&
      !part.owner.person &&
      !part.isTouched
    const text = `Correction ${++this.serial}`
    if (
      action.do === 'correct' &&
      this.cues.includes(cue) &&
      cue.text === cue.built.text &&
      cue.person?.length === 1 &&
      !cue.mergedWith &&
      !shown.isTouched
    ) {
      cue.person[0].text = shown.text = text
    }
    if (
      !isPlain(shown) ||
      cue.end - cue.start !== shown.end - shown.start ||
      shown.end - shown.start !== cue.built.end - cue.built.start
    )
      return
    if (action.do === 'correct') cue.person = [{ text: (shown.text = text) }]
    else if (action.do === 'retime') {
      cue.person = [{ start: 111, end: 222 }]
      Object.assign(shown, { start: shown.start + 111, end: shown.end + 222 })
    } else if (action.do === 'split') {
      const length = shown.end - shown.start
      cue.person = [
        { text, end: 800 - length },
        { text: `${text} and on`, start: 850 },
      ]
      this.file.splice(
        index,
        1,
        { ...shown, text, end: shown.start + 800 },
        { ...shown, text: `${text} and on`, start: shown.start + 850 },
      )
    } else if (
      isPlain(next) &&
      this.cues[this.cues.indexOf(cue) + 1] === next.owner &&
      next.owner.end - cue.start === next.end - shown.start
    ) {
      cue.mergedWith = next.owner.mergedWith = [cue, next.owner]
      cue.person = [{ text, until: next.owner }]
      next.owner.person = []
      this.file.splice(index, 2, { ...shown, text, end: next.end })
    }
    for (const part of this.file) part.isTouched ||= part.owner.mergedWith !== undefined
  }

  async apply(action) {
    if (action.do === 'build' || action.do === 'force') return this.build({ force: action.do === 'force' })
    if (action.do === 'failedBuild') return this.build({ fails: true })
    if (action.do === 'loseFile' || action.do === 'shiftBoth') {
      await this.build()
      if (action.do === 'loseFile') this.file = undefined
      else for (const cues of [this.cues, this.file]) this.shiftFrom(0, action.ms, cues)
      return this.build()
    }
    return ['correct', 'retime', 'split', 'merge'].includes(action.do)
      ? this.changeTranslation(action)
      : this.changeSource(action)
  }
}

test(
  'after any history, each cue has its own translation, each correction survives, and only new text was sent',
  { timeout: 600_000 },
  async () => {
    const history = fc.array(step, { maxLength: 30, size: 'max' })
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 4, max: 12 }),
        fc.boolean(),
        history,
        async (length, isGrid, actions) => {
          const world = new World(length, isGrid)
          await world.build()
          for (const action of actions) await world.apply(action)
          await world.build()
          expect(world.plan(false).requests).toEqual([])
        },
      ),
      { seed: 20_261_221, numRuns: RUNS },
    )
  },
)
