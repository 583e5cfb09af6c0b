// Any history of what a team does, through the whole pipeline. unit/plan/history.property.test.js predicts every
// cue for a narrower set of moves. Here more than one result may be right, so the promises themselves are checked.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildProject } from '../../../src/pipeline/build-project.ts'
import { openProject } from '../../../src/project/config/project.ts'
import { diskFiles } from '../../../src/store/project-files.ts'
import { parseSrt, srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const WORD_MS = 400
/** Spreading a sentence may put a word this far from when it is spoken. */
const SLACK_MS = 8 * WORD_MS

/** Every word is unique, so that a delivery shows which words it translates. Digits would give the planner hints. */
const spell = (serial) =>
  String(serial)
    .padStart(4, '0')
    .split('')
    .reverse()
    .map((digit) => 'bcdfghklmn'[digit])
    .join('')
const sourceWordsIn = (text) => text.toLowerCase().match(/\b[b-n]{4}o/g) ?? []
const markersIn = (text) => text.normalize().match(/fixé[b-n]{4}/g) ?? []
const translate = (text) => text.toUpperCase().replace(/\w+/g, '$&É')

const SUBTITLES = {
  en: 'a.en.srt',
  fr: 'a.fr.srt',
  write: srt,
  read: parseSrt,
  delivered: 'dist/a.fr.vtt',
}
const KINDS = {
  cues: { ...SUBTITLES, config: { unit: 'cue' } },
  sentences: { ...SUBTITLES, config: { unit: 'sentence' } },
  messages: {
    en: 'en.json',
    fr: 'fr.json',
    write: (texts) => JSON.stringify(Object.fromEntries(texts.map(({ key, text }) => [key, text])), null, 2),
    read: (json) => Object.entries(JSON.parse(json)).map(([key, text]) => ({ key, text })),
    delivered: 'fr.json',
    config: { catalogs: [{ source: 'en.json', target: '[locale].json' }] },
    isKeyed: true,
  },
}

class Team {
  serial = 0
  /** The source: sentences of words, each of which may end a cue. */
  source = { offsetMs: 0, sentences: [] }
  /** The markers of the corrections that a build has seen. */
  seen = new Set()
  paid = new Set()
  /** The committed states of both files, oldest first. */
  commits = []
  hasUnseenEdits = false

  constructor(kind, length) {
    Object.assign(this, kind)
    this.project = createProject()
    this.engine = createEngine(translate)
    this.record = `.cuesmith/${this.en}.fr.record`
    for (let index = 0; index < length; index++) this.source.sentences.push(this.newSentence(index))
    this.recut(5)
  }

  newWord = () => `${spell(++this.serial)}o`
  newSentence = (seed) => ({
    key: `key${this.serial}`,
    words: Array.from({ length: 4 + (seed % 4) }, (_, index) => ({
      text: this.newWord(),
      endsCue: index === 3,
    })),
  })

  /** The cues or messages of the source. */
  texts() {
    const texts = [{ words: [], start: this.source.offsetMs }]
    let at = this.source.offsetMs
    for (const { key, words } of this.source.sentences) {
      for (const [index, { text, endsCue }] of words.entries()) {
        const isLast = index === words.length - 1
        const written = index === 0 ? text[0].toUpperCase() + text.slice(1) : text
        texts.at(-1).words.push(written + (isLast ? '.' : ''))
        Object.assign(texts.at(-1), { key, end: (at += WORD_MS) - 20 })
        if (this.isKeyed ? isLast : endsCue) texts.push({ words: [], start: at })
      }
    }
    return texts
      .filter(({ words }) => words.length > 0)
      .map((text) => ({ ...text, text: text.words.join(' ') }))
  }

  saveSource = () => this.project.write(this.en, this.write(this.texts()))
  french = () => this.read(this.project.read(this.fr))
  saveFrench = (texts) => this.project.write(this.fr, this.write(texts))

  recut(size) {
    const words = this.source.sentences.flatMap((sentence) => sentence.words)
    for (const [index, word] of words.entries()) word.endsCue = index % size === size - 1
    this.saveSource()
  }

  /** `writes` succeed, and then the disk is full. */
  async run({ writes = Infinity, ...options } = {}) {
    const disk = diskFiles(this.project.root)
    const full = Object.assign(new Error('The disk is full'), { code: 'ENOSPC', syscall: 'write' })
    const write = (...args) => (writes-- > 0 ? disk.write(...args) : Promise.reject(full))
    const inline = { ...this.config, locales: ['fr'], engine: this.engine, outDir: 'dist' }
    const project = await openProject({ cwd: this.project.root, inline, files: { ...disk, write } })
    const result = await buildProject(project, options)
    return { ...result, sent: this.engine.takeSent() }
  }

  /** Where cues are sent, part of one that was sent after a re-cut may rightly come again, as an edited cue. */
  pay(sent) {
    const isUnit = (text) => this.config.unit !== 'cue' || this.texts().some((cue) => cue.text === text)
    for (const text of sent.filter(isUnit)) this.paid.add(text)
  }

  async build({ force = false, isFree = false } = {}) {
    if (this.project.has(this.fr))
      for (const marker of markersIn(this.project.read(this.fr))) this.seen.add(marker)
    const { sent, errors } = await this.run({ force })
    expect(errors).toEqual([])
    if (!force) expect(sent.filter((text) => isFree || this.paid.has(text))).toEqual([])
    this.pay(sent)
    this.hasUnseenEdits = false

    const kept = new Set(markersIn(this.project.read(this.fr) + this.project.read(this.record)))
    expect([...this.seen].filter((marker) => !kept.has(marker))).toEqual([])
    const before = this.project.snapshot()
    const again = await this.run()
    expect({ sent: again.sent, files: this.project.snapshot() }).toEqual({ sent: [], files: before })
    this.checkDelivery(codes(again.warnings))
    this.commits.push({ source: structuredClone(this.source), french: this.project.read(this.fr) })
  }

  /** Each delivered text has only words that its source has at that place, and together they have them all. */
  checkDelivery(warnings) {
    const source = this.texts()
    const flagged = this.project
      .read(this.record)
      .split('\n\n')
      .filter((block) => /^review: /m.test(block) && !/^removed: /m.test(block))
      .map((block) => ({
        key: /^key: "(.*)"/m.exec(block)?.[1],
        start: Number(/^time: \[(\d+)/m.exec(block)?.[1]),
      }))
    expect(warnings.includes('W_REVIEW')).toBe(flagged.length > 0)
    const isNear = (one, other, slackMs) =>
      this.isKeyed
        ? one.key === other.key
        : one.start < other.end + slackMs && other.start < one.end + slackMs
    const isFlagged = (text, slackMs) =>
      flagged.some((flag) => isNear({ ...flag, end: flag.start + 1 }, text, slackMs))
    const wordsNear = (texts, text) =>
      texts.filter((other) => isNear(other, text, SLACK_MS)).flatMap((other) => sourceWordsIn(other.text))
    const delivered = this.read(this.project.read(this.delivered)).filter(
      (text) => !this.isKeyed || source.some(({ key }) => key === text.key),
    )
    const unmatched = (texts, others, slackMs) =>
      texts
        .filter((text) => !isFlagged(text, slackMs))
        .flatMap((text) => sourceWordsIn(text.text).filter((word) => !wordsNear(others, text).includes(word)))
    expect({
      wrong: unmatched(delivered, source, 0),
      lacking: unmatched(source, delivered, SLACK_MS),
    }).toEqual({
      wrong: [],
      lacking: [],
    })
  }

  /** Adds a word to one text of `texts`, and returns it. */
  correct(texts, at) {
    const marker = `fixé${spell(++this.serial)}`
    const text = texts[at % texts.length]
    text.text = text.text.replace(/É|E\u0301/, `$& ${marker}`)
    this.saveFrench(texts)
    this.hasUnseenEdits = true
    return marker
  }

  checkOut({ source, french }) {
    this.source = structuredClone(source)
    this.saveSource()
    this.project.write(this.fr, french)
  }

  /** A correction that no build has seen, beside a change to the words of its source, counts as made with that. */
  async changeWords(change, at) {
    if (this.hasUnseenEdits) await this.build()
    const { sentences } = this.source
    change(sentences, at % sentences.length)
    this.saveSource()
  }
}

const rewordOne = (team, words, at) => (words[1 + (at % (words.length - 1))].text = team.newWord())

const MOVES = {
  build: (team) => team.build(),
  force: (team) => team.build({ force: true }),
  correct: (team, at) => team.build().then(() => team.correct(team.french(), at)),
  reword: (team, at) =>
    team.changeWords((sentences, index) => rewordOne(team, sentences[index].words, at), at),
  rewrite: (team, at) =>
    team.changeWords((sentences, index) => {
      for (const word of sentences[index].words) word.text = team.newWord()
    }, at),
  insert: (team, at) =>
    team.changeWords((sentences, index) => sentences.splice(index, 0, team.newSentence(at)), at),
  remove: (team, at) =>
    team.changeWords((sentences, index) => sentences.length > 3 && sentences.splice(index, 1), at),
  retime(team, at) {
    team.source.offsetMs += 130 + at
    team.saveSource()
  },
  async loseFile(team) {
    await team.build()
    team.project.remove(team.fr)
    await team.build({ isFree: true })
  },
  async oldCopyReturns(team, at) {
    await team.build()
    const copy = team.read(team.commits[at % team.commits.length].french)
    if (at % 3 === 0) team.saveFrench(copy)
    else team.correct(copy, at >> 2)
    await team.build({ isFree: true })
  },
  async bothSidesChange(team, at) {
    await team.build()
    const { words } = team.source.sentences[at % team.source.sentences.length]
    const before = words[1].text
    const index = team.texts().findIndex(({ text }) => text.includes(before))
    const french = team.french()
    // Where the word has moved to the next cue, the source's cue has no new words and is rightly sent.
    if (!french[index]?.text.normalize().includes(translate(before))) return
    const after = translate((words[1].text = team.newWord()))
    french[index].text = french[index].text.normalize().replace(translate(before), after)
    const marker = team.correct(french, index)
    team.saveSource()
    await team.build({ isFree: true })
    expect(team.project.read(team.fr)).toContain(marker)
  },
  async formatterRuns(team, at) {
    await team.build()
    const rewrap = (text) => text.replace(/\s+/g, ' ').replace(' ', '\n')
    const french = team
      .french()
      .map((each) => ({ ...each, text: rewrap(each.text).normalize(at % 2 ? 'NFD' : 'NFC') }))
    const edits = () => team.project.read(team.record).match(/^(?:edit|review): /gm)
    const before = edits()
    team.saveFrench(french)
    await team.build({ isFree: true })
    expect({ french: team.french(), edits: edits() }).toEqual({ french, edits: before })
  },
  async revert(team, at) {
    await team.build()
    const before = team.commits.at(-1)
    const marker = team.correct(team.french(), at)
    await team.build({ isFree: true })
    team.checkOut(before)
    await team.build({ isFree: true })
    expect(team.project.read(team.fr)).not.toContain(marker)
  },
  /** The record has uncommitted changes, so it comes along. */
  async switchBranch(team, at) {
    await team.build()
    const target = team.commits[at % team.commits.length]
    team.checkOut(target)
    await team.build({ isFree: true })
    const visible = (text) =>
      markersIn(
        JSON.stringify(
          team.read(text).filter(({ key }) => !team.isKeyed || team.texts().some((own) => own.key === key)),
        ),
      )
    expect(visible(team.project.read(team.fr))).toEqual(visible(target.french))
  },
  async recut(team, at) {
    await team.build()
    const before = markersIn(team.project.read(team.fr))
    team.recut(2 + (at % 9))
    await team.build({ isFree: true })
    expect(new Set(markersIn(team.project.read(team.fr)))).toEqual(new Set(before))
  },
  async writeFails(team, at) {
    const { sent } = await team.run({ writes: at % 4 })
    // Only a reply that could not be saved may be asked for again.
    const isSaved = (text) =>
      sourceWordsIn(text).every((word) => team.project.read(team.record).includes(word.toUpperCase()))
    if (at % 4 > 1) team.pay(sent.filter(isSaved))
  },
}

test.for(Object.keys(KINDS))(
  'after any history of %s, no delivery is wrong without a flag, no wording is lost, and nothing is paid for twice',
  { timeout: 3_600_000 },
  async (kind) => {
    const move = fc.tuple(fc.constantFrom(...Object.keys(MOVES), 'correct', 'correct'), fc.nat(1000))
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 4, max: 7 }),
        fc.array(move, { maxLength: 8, size: 'max' }),
        async (length, moves) => {
          const team = new Team(KINDS[kind], length)
          await team.build()
          for (const [name, at] of moves) await MOVES[name](team, at)
          await team.build()
        },
      ),
      { seed: 20_261_224, numRuns: Number(process.env.PROPERTY_RUNS ?? 30) },
    )
  },
)
