// What a team's everyday use of git does to corrections. The French is model-written.
import { describe, expect, test } from 'vitest'
import { check } from '../../../src/index.ts'
import { parseSrt, shift, srt, timed } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const FRENCH = new Map([
  ['Welcome to the harbour.', 'Bienvenue au port.'],
  ['The tide comes in twice a day.', 'La marée monte deux fois par jour.'],
  ['Boats wait outside until noon.', 'Les bateaux attendent dehors jusqu’à midi.'],
  ['We recieve 3 ferries each morning.', 'Nous accueillons 3 ferries chaque matin.'],
  ['Thank you for watching.', 'Merci de nous avoir suivis.'],
  ['Never swim near the lock.', 'Ne nagez jamais près de l’écluse.'],
  ['Boats wait outside until dusk.', 'Les bateaux attendent dehors jusqu’au crépuscule.'],
  ['We recieve 4 ferries each morning.', 'Nous accueillons 4 ferries chaque matin.'],
])
const ENGLISH = [...FRENCH.keys()].slice(0, 5)
const BOATS = FRENCH.get(ENGLISH[2])

const KINDS = {
  cues: {
    en: 'talk.en.srt',
    fr: 'talk.fr.srt',
    write: srt,
    read: (text) => parseSrt(text).map((cue) => cue.text),
  },
  messages: {
    en: 'en.json',
    fr: 'fr.json',
    catalogs: [{ source: 'en.json', target: '[locale].json' }],
    write: (texts) =>
      JSON.stringify(Object.fromEntries(texts.map((text, index) => [`k${index}`, text])), null, 2),
    read: (text) => Object.values(JSON.parse(text)),
  },
  paragraphs: {
    en: 'en.md',
    fr: 'fr.md',
    catalogs: [{ source: 'en.md', target: '[locale].md' }],
    write: (texts) => `${texts.join('\n\n')}\n`,
    read: (text) => text.trim().split('\n\n'),
  },
}

async function createTeam({ en, fr, write, read, catalogs }) {
  const project = createProject({
    [en]: write(ENGLISH),
    '.gitignore': 'node_modules\n',
    'cuesmith.config.json': { locales: ['fr'], catalogs },
  })
  const engine = createEngine((text) => FRENCH.get(text) ?? `Traduit : ${text}`)
  async function build(options) {
    const { warnings } = await project.build({ engine }, options)
    return { sent: engine.takeSent(), warnings: codes(warnings), french: read(project.read(fr)) }
  }
  const { french } = await build()
  project.commit()
  const findings = async () => codes((await check({ cwd: project.root })).findings)
  return { project, build, french, findings, record: () => project.read(`.cuesmith/${en}.fr.record`) }
}

describe.each(Object.keys(KINDS))('%s', (kind) => {
  const { en, fr, write } = KINDS[kind]

  /** The French goes out to a translator, and meanwhile one English text changes and is translated. */
  async function sendOut(index, source) {
    const team = await createTeam(KINDS[kind])
    team.project.replace(en, ENGLISH[index], source)
    const { french: latest } = await team.build()
    team.project.commit()
    return { ...team, latest }
  }

  test.for([
    ['rewritten', 2, 'Never swim near the lock.', 'Les navires patientent dehors jusqu’à midi.'],
    [
      'changed in one word',
      2,
      'Boats wait outside until dusk.',
      'Les navires attendent dehors jusqu’à midi.',
    ],
    ['changed in a number', 3, 'We recieve 4 ferries each morning.', 'Nous accueillons 3 bacs chaque matin.'],
  ])(
    'a returned copy that corrects a text which was %s since is flagged, and the new one stays',
    async ([, index, source, words]) => {
      const { project, build, french, latest, record, findings } = await sendOut(index, source)
      project.write(fr, write(french.with(index, words).with(0, 'Bienvenue à bord.')))
      expect((await project.failure({}, { frozen: true })).code).toBe('E_STALE')
      expect(await build()).toEqual({
        sent: [],
        warnings: ['W_REVIEW'],
        french: latest.with(0, 'Bienvenue à bord.'),
      })
      expect(record()).toContain(`review: "${words}"`)
      expect(await findings()).toContain('W_REVIEW')

      project.replace(en, source, ENGLISH[index])
      expect((await build()).french[index]).toBe(words)
    },
  )

  test('a returned copy that only rewraps the old text changes nothing', async () => {
    const { project, build, french, latest } = await sendOut(2, 'Never swim near the lock.')
    project.write(fr, write(french.with(2, BOATS.replace(' dehors', '\ndehors').normalize('NFD'))))
    expect(await build()).toEqual({ sent: [], warnings: [], french: latest })
  })

  test("a returned copy does not undo a colleague's correction", async () => {
    const { project, build, french, latest } = await sendOut(2, 'Never swim near the lock.')
    project.replace(fr, french[4], 'Merci à tous.')
    await build()
    project.write(fr, write(french.with(2, BOATS.replace('bateaux', 'navires'))))
    expect(await build()).toEqual({
      sent: [],
      warnings: ['W_EDIT_RESTORED', 'W_REVIEW'],
      french: latest.with(4, 'Merci à tous.'),
    })
  })

  test('words that were set aside stay once they are pasted back, and are flagged until approved', async () => {
    const { project, build, french, latest } = await sendOut(2, 'Never swim near the lock.')
    const words = BOATS.replace('bateaux', 'navires')
    project.write(fr, write(french.with(2, words)))
    await build()
    project.replace(fr, latest[2], words)
    expect(await build()).toEqual({ sent: [], warnings: ['W_REVIEW'], french: latest.with(2, words) })
  })

  test.for([
    [
      'a correction of the new text is kept in silence',
      'Les navires attendent dehors jusqu’au crépuscule.',
      [],
    ],
    [
      'words that resemble neither text are kept, and that is said once',
      'Patience, capitaines !',
      ['W_EDIT_KEPT'],
    ],
  ])('%s', async ([, words, warnings]) => {
    const { project, build, latest } = await sendOut(2, 'Boats wait outside until dusk.')
    project.replace(fr, latest[2], words)
    expect(await build()).toEqual({ sent: [], warnings, french: latest.with(2, words) })
    expect((await build()).warnings).toEqual([])
  })

  test.for([
    ['takes a word from the new text', 'Les bateaux attendent dehors jusqu’à ce crépuscule.'],
    ['replaces the word that changed', 'Les bateaux attendent dehors jusqu’à la nuit.'],
  ])('a correction that keeps the old phrasing and %s stays', async ([, words]) => {
    const { project, build, latest } = await sendOut(2, 'Boats wait outside until dusk.')
    project.replace(fr, latest[2], words)
    const { french, warnings } = await build()
    expect({ french, isFlagged: warnings.includes('W_REVIEW') }).toEqual({
      french: latest.with(2, words),
      isFlagged: false,
    })
  })

  test('words that resemble neither text stay and are flagged, if the source was rewritten', async () => {
    const { project, build, latest } = await sendOut(2, 'Never swim near the lock.')
    project.replace(fr, latest[2], 'Patience, capitaines !')
    expect(await build()).toEqual({
      sent: [],
      warnings: ['W_REVIEW'],
      french: latest.with(2, 'Patience, capitaines !'),
    })
  })

  test('the old translation, typed back or restored, is replaced with a warning', async () => {
    const { project, build, latest } = await sendOut(2, 'Boats wait outside until dusk.')
    project.git('checkout', 'HEAD~', fr)
    expect(await build()).toEqual({ sent: [], warnings: ['W_OLD_TEXT'], french: latest })
  })

  test('going back from one correction to an earlier one is said', async () => {
    const { project, build, french, record } = await createTeam(KINDS[kind])
    for (const words of ['Merci à tous.', 'Merci à toutes.']) {
      project.write(fr, write(french.with(4, words)))
      await build()
      project.commit()
    }
    project.git('checkout', 'HEAD~', fr)
    expect(await build()).toEqual({
      sent: [],
      warnings: ['W_EDIT_UNDONE'],
      french: french.with(4, 'Merci à tous.'),
    })
    expect(record()).toContain('replaced: "Merci à toutes."')
  })

  test('a typo and its French line fixed together cost nothing, and a revert costs nothing either', async () => {
    const { project, build, french, findings } = await createTeam(KINDS[kind])
    const words = 'Nous recevons donc 3 ferries chaque matin.'
    project.replace(en, 'recieve', 'receive')
    project.replace(fr, french[3], words)
    project.commit()
    expect(await build()).toEqual({ sent: [], warnings: ['W_EDIT_KEPT'], french: french.with(3, words) })
    expect(await build({ force: true })).toMatchObject({ warnings: [], french: french.with(3, words) })
    expect(await findings()).not.toContain('W_REVIEW')
    project.git('revert', '--no-edit', 'HEAD')
    expect(await build()).toEqual({ sent: [], warnings: [], french })
  })

  test.for([
    ['a rewritten source', 2, 'Never swim near the lock.', BOATS.replace('bateaux', 'navires')],
    ['another word', 2, 'Boats wait outside until dusk.', BOATS.replace('.', ' !')],
    ['a new number', 3, 'We recieve 4 ferries each morning.', 'Nous accueillons 3 bacs chaque matin.'],
  ])(
    'a correction that arrives with %s and has not followed it stays, and is flagged',
    async ([, index, source, words]) => {
      const { project, build, french } = await createTeam(KINDS[kind])
      project.replace(en, ENGLISH[index], source)
      project.replace(fr, french[index], words)
      expect(await build()).toEqual({ sent: [], warnings: ['W_REVIEW'], french: french.with(index, words) })
    },
  )

  test('a revert of a recorded edit sticks', async () => {
    const { project, build, french, record } = await createTeam(KINDS[kind])
    project.replace(fr, BOATS, 'Une bêtise.')
    project.commit()
    await build()
    project.commit()
    project.git('revert', '--no-edit', 'HEAD~')
    expect((await build({ frozen: true })).french).toEqual(french)
    expect(await build()).toEqual({ sent: [], warnings: ['W_EDIT_UNDONE'], french })
    expect(await build()).toEqual({ sent: [], warnings: [], french })
    expect(record()).toContain('replaced: "Une bêtise."')
  })

  test.for([
    ['alone', ENGLISH],
    ['with a reworded text', ENGLISH.with(0, 'Never swim near the lock.')],
    ['with its own source reworded', ENGLISH.with(2, 'Boats wait outside until dusk.')],
    ['with an added text', [...ENGLISH, 'Never swim near the lock.']],
    ['with a removed text', ENGLISH.slice(0, 4)],
  ])("a branch's edit, %s, stays on its branch although the record comes along", async ([, english]) => {
    const { project, build, french } = await createTeam(KINDS[kind])
    project.git('checkout', '-qb', 'topic')
    project.write(en, write(english))
    const { french: translated } = await build()
    project.replace(fr, translated[2], `${translated[2]} Hélas.`)
    const { french: onTopic } = await build()
    project.git('commit', '-qm', 'without the record', en, fr)
    project.git('checkout', '-q', 'main')
    expect(await build()).toMatchObject({ sent: [], french })
    expect((await build()).warnings).toEqual([])
    project.git('checkout', '-q', 'topic')
    expect(await build()).toMatchObject({ sent: [], french: onTopic })
  })

  test("a rewrapped and decomposed file keeps its layout, and its words are still the engine's", async () => {
    const { project, build, french } = await createTeam(KINDS[kind])
    const saved = french.map((text) => text.replace(' ', '\n').normalize('NFD'))
    project.write(fr, write(saved))
    project.commit()
    expect(await build()).toEqual({ sent: [], warnings: [], french: saved })
    project.remove(fr)
    expect((await build()).french.map((text) => text.normalize('NFD'))).toEqual(saved)
    expect((await build({ force: true })).sent).toEqual(ENGLISH)
  })

  test('a rewrapped correction is the same correction, and keeps its flag', async () => {
    const { project, build, french } = await createTeam(KINDS[kind])
    project.replace(en, '3 ferries', '4 ferries')
    project.replace(fr, 'accueillons', 'recevons')
    await build()
    project.write(fr, write(french.with(3, french[3].replace('accueillons ', 'recevons\n'))))
    expect(await build()).toEqual({
      sent: [],
      warnings: ['W_REVIEW'],
      french: french.with(3, french[3].replace('accueillons ', 'recevons\n')),
    })
  })

  test('discarding at a line past the end is an error, and discards nothing', async () => {
    const { project, build, french } = await createTeam(KINDS[kind])
    project.replace(fr, french[4], 'Merci à tous.')
    await build()
    expect(await project.failure({}, { discardEdits: [{ file: fr, line: 99 }] })).toMatchObject({
      code: 'E_CONFIG',
      file: fr,
      line: 99,
    })
    expect((await build()).french[4]).toBe('Merci à tous.')
  })

  test('a translation with conflict markers is refused and left alone', async () => {
    const { project, french } = await createTeam(KINDS[kind])
    for (const branch of ['theirs', 'ours']) {
      project.git('checkout', '-qb', branch, 'main')
      project.replace(fr, french[2], `Version ${branch}.`)
      project.commit()
    }
    expect(() => project.git('merge', 'theirs')).toThrow('merge')
    const before = project.snapshot()
    expect(await project.failure({})).toMatchObject({
      file: fr,
      message: expect.stringContaining('conflict'),
    })
    expect(project.snapshot()).toEqual(before)
  })
})

test.for([1, 7])('line %i of a catalog, which has only a brace, is no message to discard', async (line) => {
  const { project } = await createTeam(KINDS.messages)
  const { message } = await project.failure({}, { discardEdits: [{ file: 'fr.json', line }] })
  expect(message).toContain('No message stands at that line')
})

test.for([
  ['reworded', (cue) => [{ ...cue, text: 'Les navires attendent.' }]],
  ['reworded and lengthened', (cue) => [{ ...cue, end: cue.end + 150, text: 'Les navires attendent.' }]],
  [
    'split',
    (cue) => [
      { ...cue, end: cue.start + 700, text: 'Les navires' },
      { ...cue, start: cue.start + 740, text: 'attendent.' },
    ],
  ],
])('a cue %s without the hook, and merged with a retime by taking its hunk, is moved', async ([, fix]) => {
  const { en, fr } = KINDS.cues
  const { project, build } = await createTeam(KINDS.cues)
  const cues = project.cues(fr)
  project.git('checkout', '-qb', 'review')
  project.write(fr, srt(cues.toSpliced(2, 1, ...fix(cues[2]))))
  project.commit()
  project.git('checkout', '-q', 'main')
  project.write(en, srt(shift(timed(ENGLISH), 2000)))
  await build()
  project.commit()
  expect(() => project.git('merge', 'review')).toThrow('merge')
  project.write(fr, srt(shift(cues, 2000).toSpliced(2, 1, ...fix(cues[2]))))
  expect(await build()).toMatchObject({ sent: [], warnings: [] })
  expect(project.cues(fr)).toEqual(shift(cues.toSpliced(2, 1, ...fix(cues[2])), 2000))
})

test('a revert sticks on a cue that has been retimed', async () => {
  const { en, fr } = KINDS.cues
  const { project, build, french } = await createTeam(KINDS.cues)
  project.write(en, srt(shift(timed(ENGLISH), 2000)))
  await build()
  project.commit()
  project.replace(fr, BOATS, 'Une bêtise.')
  await build()
  project.git('checkout', fr)
  expect(await build()).toEqual({ sent: [], warnings: ['W_EDIT_UNDONE'], french })
})

test('a typo fixed in both languages sends none of the cues that share its sentence, and neither does its revert', async () => {
  const project = createProject({
    'a.en.srt': srt(['The tide comes in', 'twice a dya along', 'every open coast.']),
  })
  const engine = createEngine((text) => `fr ${text.toUpperCase()}`)
  const config = { locales: ['fr'], engine, unit: 'sentence' }
  await project.build(config)
  project.commit()
  engine.takeSent()
  const before = project.texts('a.fr.srt')
  project.replace('a.en.srt', 'dya', 'day')
  project.replace('a.fr.srt', 'DYA', 'JOUR')
  await project.build(config)
  expect(project.texts('a.fr.srt').join(' ')).toContain('JOUR')
  project.git('checkout', 'a.en.srt', 'a.fr.srt')
  await project.build(config)
  expect({ sent: engine.takeSent(), french: project.texts('a.fr.srt') }).toEqual({ sent: [], french: before })
})

test.for([
  ['deleted', [], ['W_OLD_TEXT']],
  [
    'replaced by two',
    ['Never swim near the lock.', 'Mind the gulls.'],
    expect.arrayContaining([expect.stringMatching(/W_OLD_TEXT|W_REVIEW/)]),
  ],
])('a returned copy does not bring back a corrected paragraph that was %s', async ([, texts, warnings]) => {
  const { en, fr, write } = KINDS.paragraphs
  const { project, build, french, record } = await createTeam(KINDS.paragraphs)
  project.write(en, write(ENGLISH.toSpliced(2, 1, ...texts)))
  const { french: latest } = await build()
  const words = BOATS.replace('bateaux', 'navires')
  const next = french[3].replace('accueillons', 'recevons')
  project.write(fr, write(french.with(2, words).with(3, next)))
  expect(await build()).toEqual({ sent: [], warnings, french: latest.with(-2, next) })
  expect(record()).toContain(words)
})
