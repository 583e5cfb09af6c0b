import { expect, test } from 'vitest'
import { lines, shift, srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

const EDITS = {
  reworded: (cues) => cues.with(2, { ...cues[2], text: '<i>Corrigé</i>\nsur deux lignes' }),
  retimed: (cues) => cues.with(2, { ...cues[2], start: cues[2].start - 120, end: cues[2].end + 90 }),
  merged: (cues) => cues.toSpliced(2, 3, { start: cues[2].start, end: cues[4].end, text: 'Trois en un' }),
  split: (cues) =>
    cues.toSpliced(
      2,
      1,
      { ...cues[2], end: cues[2].start + 600, text: 'Un' },
      { ...cues[2], start: cues[2].start + 640, text: 'Deux' },
    ),
  removed: (cues) => cues.toSpliced(2, 1),
  added: (cues) =>
    cues.toSpliced(3, 0, { start: cues[2].end + 20, end: cues[3].start - 20, text: 'Note du traducteur' }),
  'all moved and one reworded': (cues) =>
    shift(cues, 900).map((cue, index) => (index === 4 ? { ...cue, text: 'Corrigé' } : cue)),
  'all reworded': (cues) => cues.map((cue, index) => ({ ...cue, text: `Corrigé ${index}` })),
}

test.each(Object.keys(EDITS))(
  'a cue %s survives a shift made with it, --force, an insertion and the loss of the file',
  async (kind) => {
    const { project, cues, french, rebuild } = await createTranslated()
    const edited = EDITS[kind](french)
    project.write(FR, srt(edited))
    project.write(EN, srt(shift(cues, 5000)))
    expect(await rebuild()).toEqual([])
    expect(project.cues(FR)).toEqual(shift(edited, 5000))

    await rebuild({ force: true })
    const opening = { start: 100, end: 900, text: 'Opening' }
    project.write(EN, srt([opening, ...shift(cues, 7000)]))
    expect(await rebuild()).toEqual(['Opening'])
    project.remove(FR)
    expect(await rebuild()).toEqual([])
    expect(project.cues(FR)).toEqual([{ ...opening, text: 'fr: Opening' }, ...shift(edited, 7000)])
  },
)

test.each(Object.keys(EDITS))(
  'a file with a cue %s is not stale, and is left as its editor saved it',
  async (kind) => {
    const { project, config, french, rebuild } = await createTranslated()
    const saved = `\ufeff${srt(EDITS[kind](french)).replaceAll('\n', '\r\n')}\r\n`
    project.write(FR, saved)
    await project.build(config, { frozen: true })
    const delivered = project.read('dist/media/talk.fr.vtt')
    await rebuild()
    expect(project.read(FR)).toBe(saved)
    expect(project.read('dist/media/talk.fr.vtt')).toBe(delivered)
    expect(project.cues('dist/media/talk.fr.vtt')).toEqual(EDITS[kind](french))
  },
)

test.each(Object.keys(EDITS))('a cue %s is discarded on request', async (kind) => {
  const { project, french, rebuild } = await createTranslated()
  project.write(FR, srt(EDITS[kind](french)))
  await rebuild()
  expect(await rebuild({ discardEdits: [{ file: FR }] })).toEqual([])
  expect(project.cues(FR)).toEqual(french)
})

test('one edit can be discarded by its line', async () => {
  const { project, french, rebuild } = await createTranslated()
  project.replace(FR, french[1].text, 'Gardé')
  project.replace(FR, french[2].text, 'Abandonné')
  await rebuild({ discardEdits: [{ file: FR, line: 11 }] })
  expect(project.texts(FR).slice(1, 3)).toEqual(['Gardé', french[2].text])
  expect(project.read(RECORD)).toContain('Abandonné')
})

test('shifting both files alike is no edit', async () => {
  const { project, config, cues, french } = await createTranslated()
  project.write(EN, srt(shift(cues, 700)))
  project.write(FR, srt(shift(french, 700)))
  const { tracks } = await project.build(config)
  expect(tracks[1].translation.edited).toBe(0)
  expect(project.cues(FR)).toEqual(shift(french, 700))
})

test('--force sends no corrected cue, but renews one that was only retimed', async () => {
  const { project, config, cues, french } = await createTranslated()
  project.write(FR, srt(EDITS.retimed(french).with(0, { ...french[0], text: 'Corrigé' })))
  const engine = createEngine((text) => `new: ${text}`)
  await project.build({ ...config, engine }, { force: true })
  expect(engine.takeSent()).toEqual(cues.slice(1).map(({ text }) => text))
  expect(project.cues(FR)[2]).toEqual({ ...EDITS.retimed(french)[2], text: `new: ${cues[2].text}` })
})

test('a reworded source cue is translated again with the correction as reference', async () => {
  const { project, config, engine, cues, french, rebuild } = await createTranslated()
  project.replace(FR, french[2].text, 'Ma version')
  await rebuild()
  project.replace(EN, cues[2].text, 'Line number three, reworded')
  const { warnings, tracks } = await project.build(config)
  expect(engine.calls[0].references).toEqual([{ source: cues[2].text, translation: 'Ma version' }])
  expect(project.texts(FR)[2]).toBe('fr: Line number three, reworded')
  expect({ warnings: codes(warnings), flagged: tracks[1].translation.flagged }).toEqual({
    warnings: ['W_REVIEW'],
    flagged: 1,
  })
  expect(project.read(RECORD)).toContain('review: "Ma version"')

  project.replace(FR, 'fr: Line number three, reworded', 'Relu')
  expect((await project.build(config)).tracks[1].translation.flagged).toBe(0)
})

test('a correction comes back with the source text that it was made for, and can be pasted back', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.replace(FR, french[2].text, 'Ma version')
  await rebuild()
  project.replace(EN, cues[2].text, 'Reworded')
  await rebuild()
  project.replace(EN, 'Reworded', cues[2].text)
  expect(await rebuild()).toEqual([])
  expect(project.texts(FR)[2]).toBe('Ma version')
  project.replace(EN, cues[2].text, 'Reworded')
  await rebuild()
  project.replace(FR, 'fr: Reworded', 'Ma version')
  await rebuild()
  expect(project.texts(FR)[2]).toBe('Ma version')
})

test.each([
  ['a correction', ['Un <b>mot</b>'], ['{\\an8}<i>Un <b>mot</b></i>']],
  ['both parts of a split cue', ['Un', 'Deux'], ['{\\an8}<i>Un</i>', '{\\an8}<i>Deux</i>']],
  ['no correction that has markup of its own', ['<u>Un</u>'], ['<u>Un</u>']],
])('markup put around a source cue, and taken off again, reaches %s', async (_, written, marked) => {
  const { project, config, cues, french, rebuild } = await createTranslated()
  const withTexts = (texts) =>
    (texts.length > 1 ? EDITS.split(french) : french).map((cue, index) => ({
      ...cue,
      text: texts[index - 2] ?? cue.text,
    }))
  project.write(FR, srt(withTexts(written)))
  project.replace(EN, cues[2].text, `{\\an8}<i>${cues[2].text}</i>`)
  expect({ sent: await rebuild(), french: project.cues(FR) }).toEqual({ sent: [], french: withTexts(marked) })
  expect((await project.build(config, { frozen: true })).warnings).toEqual([])
  project.write(EN, srt(cues))
  expect({ sent: await rebuild(), french: project.cues(FR) }).toEqual({
    sent: [],
    french: withTexts(written),
  })
})

test('markup reaches a correction whose file had to wait, and a person may take it off', async () => {
  const { project, config, cues, french, rebuild } = await createTranslated()
  project.replace(FR, french[2].text, 'Corrigé')
  project.replace(EN, cues[2].text, `<i>${cues[2].text}</i>`)
  project.replace(EN, cues[5].text, 'Reworded')
  await project.failure({ ...config, engine: () => Promise.reject(new Error('down')) })
  await rebuild()
  project.replace(FR, '<i>Corrigé</i>', 'Corrigé')
  await rebuild()
  expect(project.texts(FR)[2]).toBe('Corrigé')
})

test('a correction that comes back with its source text takes the markup that the text has now', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.replace(FR, french[2].text, 'Corrigé')
  await rebuild()
  project.replace(EN, cues[2].text, 'Reworded')
  await rebuild()
  project.replace(EN, 'Reworded', `<i>${cues[2].text}</i>`)
  expect({ sent: await rebuild(), text: project.texts(FR)[2] }).toEqual({ sent: [], text: '<i>Corrigé</i>' })
})

test('a merged cue is replaced and flagged when one of its source cues is reworded', async () => {
  const { project, config, engine, cues, french } = await createTranslated()
  project.write(FR, srt(EDITS.merged(french)))
  await project.build(config)
  project.replace(EN, cues[3].text, 'Reworded')
  const { tracks } = await project.build(config)
  expect(engine.calls[0].references[0].translation).toBe('Trois en un')
  expect(project.cues(FR)).toEqual(french.with(3, { ...french[3], text: 'fr: Reworded' }))
  expect(tracks[1].translation.flagged).toBe(3)
})

test('an added cue stays when the source cue before it goes', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.write(FR, srt(EDITS.added(french)))
  await rebuild()
  project.write(EN, srt(cues.toSpliced(2, 1)))
  await rebuild()
  expect(project.cues(FR)).toEqual(EDITS.added(french).toSpliced(2, 1))
})

const UNDOABLE = ['reworded', 'retimed', 'merged', 'split', 'removed', 'added']

test.each(UNDOABLE)(
  'a cue %s is undone, with a warning, when git brings back the file from before',
  async (kind) => {
    const { project, config, french, rebuild } = await createTranslated()
    project.write(FR, srt(EDITS[kind](french)))
    await rebuild()
    project.write(FR, srt(french))
    expect(codes((await project.build(config)).warnings)).toEqual(['W_EDIT_UNDONE'])
    expect(project.cues(FR)).toEqual(french)
  },
)

test.each(UNDOABLE)(
  'a cue %s is put back, with a warning, into a copy that is also behind the source',
  async (kind) => {
    const { project, config, cues, french, rebuild } = await createTranslated()
    project.write(FR, srt(EDITS[kind](french)))
    project.replace(EN, cues[7].text, 'Reworded')
    await rebuild()
    const latest = project.cues(FR)
    project.write(FR, srt(french))
    expect(codes((await project.build(config)).warnings)).toEqual(['W_EDIT_RESTORED'])
    expect(project.cues(FR)).toEqual(latest)
  },
)

test('a correction is undone in a save with other edits, or by the command that a warning prints', async () => {
  const { project, config, cues, french, rebuild } = await createTranslated()
  const correct = (index) => french.with(index, { ...french[index], text: `Essai ${index}` })
  project.write(FR, srt(correct(2)))
  await rebuild()
  project.write(FR, srt(correct(4)))
  expect(codes((await project.build(config)).warnings)).toEqual(['W_EDIT_UNDONE'])
  expect(project.read(RECORD)).toContain('replaced: "Essai 2"')
  project.write(EN, srt(shift(cues, 900)))
  await rebuild()
  project.write(FR, srt(french))
  const [{ message }] = (await project.build(config, { dryRun: true })).warnings
  await rebuild({ discardEdits: [{ file: FR, line: Number(/--discard-edits \S+:(\d+)/.exec(message)[1]) }] })
  expect(project.cues(FR)).toEqual(shift(french, 900))
})

test("a person may prefer the engine's earlier text of one cue", async () => {
  const { project, config, cues } = await createTranslated()
  const newer = { ...config, engine: createEngine((text) => `new: ${text}`) }
  await project.build(newer, { force: true })
  project.replace(FR, `new: ${cues[2].text}`, `fr: ${cues[2].text}`)
  await project.build(newer)
  expect(project.texts(FR).slice(1, 3)).toEqual([`new: ${cues[1].text}`, `fr: ${cues[2].text}`])
})

test.each([0, 40])(
  'a timing fix made in the translation and then in the source counts once (%i ms apart)',
  async (apart) => {
    const { project, config, cues, french, rebuild } = await createTranslated()
    project.write(FR, srt(shift(french, 2000 + apart)))
    expect(codes((await project.build(config)).warnings)).toEqual(['W_TRANSLATION_MOVED'])
    project.write(EN, srt(shift(cues, 2000)))
    await rebuild()
    expect(project.cues(FR)).toEqual(shift(french, 2000 + apart))
  },
)

test('a typo fixed in the old sentence during an outage is not taken for the new one', async () => {
  const { project, config, engine, cues, french } = await createTranslated()
  project.replace(EN, cues[2].text, 'Do not open that door.')
  await project.failure({ ...config, engine: () => Promise.reject(new Error('down')) })
  project.replace(FR, french[2].text, `${french[2].text}!`)
  const { warnings } = await project.build(config)
  expect({ text: project.texts(FR)[2], warnings: codes(warnings) }).toEqual({
    text: 'fr: Do not open that door.',
    warnings: ['W_REVIEW'],
  })
  expect(engine.calls[0].references[0].translation).toBe(`${french[2].text}!`)
})

test('joining two corrected source cues sends both corrections as reference', async () => {
  const { project, config, engine, cues, french } = await createTranslated()
  project.replace(FR, french[2].text, 'Un')
  project.replace(FR, french[3].text, 'Deux')
  project.write(
    EN,
    srt(cues.toSpliced(2, 2, { ...cues[2], end: cues[3].end, text: `${cues[2].text} and four` })),
  )
  await project.build(config)
  expect(engine.calls[0].references[0].translation).toBe('Un\nDeux')
})

test('the source copied over its translation is no edit', async () => {
  const { project, config, french } = await createTranslated()
  project.write(FR, project.read(EN))
  expect({ warnings: codes((await project.build(config)).warnings), french: project.cues(FR) }).toEqual({
    warnings: ['W_SOURCE_COPIED'],
    french,
  })
})

test.each([
  ['a rewording', (cues) => cues.with(1, { ...cues[1], text: 'Reworded' })],
  ['a shift', (cues) => shift(cues, 1300)],
  [
    'an insertion',
    (cues) => cues.toSpliced(2, 0, { start: cues[1].end + 10, end: cues[2].start - 10, text: 'Inserted' }),
  ],
  ['a deletion', (cues) => cues.toSpliced(1, 1)],
])('our output from before %s, brought back by git, is no edit and undoes none', async (_, change) => {
  const { project, config, engine, cues, french, rebuild } = await createTranslated()
  project.commit()
  project.write(EN, srt(change(cues)))
  await rebuild()
  project.replace(FR, french[5].text, 'Corrigé')
  await rebuild()
  const latest = project.read(FR)
  project.git('checkout', '--', FR)
  const { tracks } = await project.build(config)
  expect({ french: project.read(FR), sent: engine.takeSent(), edited: tracks[1].translation.edited }).toEqual(
    { french: latest, sent: [], edited: 1 },
  )
})

test('a correction saved from an editor that missed an insertion and a shift lands on its cue', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.write(EN, srt([{ ...cues[0], text: 'Opening' }, ...shift(cues, 4000)]))
  await rebuild()
  project.write(FR, srt(EDITS.reworded(french)))
  await rebuild()
  expect(project.cues(FR)).toEqual([
    { ...cues[0], text: 'fr: Opening' },
    ...shift(EDITS.reworded(french), 4000),
  ])
})

test('a cue written into both files at once is not sent', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  const last = shift(cues.slice(-1), 4000)[0]
  project.write(EN, srt([...cues, { ...last, text: 'Bye' }]))
  project.write(FR, srt([...french, { ...last, text: 'Salut' }]))
  expect(await rebuild()).toEqual([])
  expect(project.texts(FR).at(-1)).toBe('Salut')
})

test('a translation with conflict markers is refused and left alone', async () => {
  const { project, config, french } = await createTranslated()
  project.replace(FR, french[1].text, '<<<<<<< HEAD\nUn\n=======\nDeux\n>>>>>>> topic')
  const before = project.snapshot()
  expect(await project.failure(config)).toMatchObject({ code: 'E_SUBTITLE_FORMAT', file: FR, line: 7 })
  expect(project.snapshot()).toEqual(before)
})

test("a WebVTT translation keeps a person's styles, notes and placement, and follows the source's", async () => {
  const source = (setting) =>
    `WEBVTT\n\n00:01.000 --> 00:02.000\nOne thing\n\n00:03.000 --> 00:04.000 ${setting}\nTwo things\n`
  const project = createProject({ 'a.en.vtt': source('align:left') })
  const config = { locales: ['fr'], engine: createEngine() }
  await project.build(config)
  project.replace('a.fr.vtt', 'WEBVTT\n', 'WEBVTT\n\nSTYLE\n::cue { color: gold }\n')
  project.replace('a.fr.vtt', '02.000\n', '02.000 line:0\n')
  project.write('a.en.vtt', source('align:right'))
  await project.build(config)
  project.replace('a.fr.vtt', '\n00:00:03.000', '\nNOTE à vérifier\n\n00:00:03.000')
  await project.build(config)
  project.remove('a.fr.vtt')
  await project.build(config)
  expect(project.read('a.fr.vtt')).toBe(
    'WEBVTT\n\nSTYLE\n::cue { color: gold }\n\n00:00:01.000 --> 00:00:02.000 line:0\nfr: One thing\n\nNOTE à vérifier\n\n00:00:03.000 --> 00:00:04.000 align:right\nfr: Two things\n',
  )
})

test.each(['talk.fr.srt', 'talk.fr_FR.srt', 'talk.fre.srt'])(
  '%s, which we did not write, counts as French and is never overwritten',
  async (name) => {
    const theirs = srt(['Bonjour', 'Au revoir'])
    const project = createProject({ 'talk.en.srt': srt(lines(4)), [name]: theirs })
    const engine = createEngine()
    const { tracks } = await project.build({ locales: ['fr'], engine }, { force: true })
    expect({ requests: engine.calls, french: project.read(name) }).toEqual({ requests: [], french: theirs })
    expect(tracks.map(({ file, role }) => [file, role])).toEqual([
      ['talk.en.srt', 'source'],
      [name, 'sibling'],
    ])
  },
)
