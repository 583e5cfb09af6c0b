import { expect, test } from 'vitest'
import { shift, srt, timed } from '../../support/cues.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { codes } from '../../support/project.js'
import { ask, runStudio, startStudio } from '../../support/studio.js'
import { BY_FOLDER, EN, FR, RECORD } from '../../support/translated.js'

const states = async (track) => (await track.rows()).map(({ state, text }) => `${state}: ${text}`)

test("a save is a person's edit: it changes one cue of the file, and outlives --force", async () => {
  const { project, trackOf } = await startStudio({
    files: { [EN]: srt(['Yes', 'Yes', 'No']).replaceAll('\n', '\r\n') },
  })
  const before = project.read(FR)
  await trackOf().correct(1, ' Si,\n\nbien sûr ')
  expect(project.read(FR)).toBe(before.replace(/(tr: Yes[^]*)tr: Yes/, '$1Si,\r\nbien sûr'))
  await project.build({}, { force: true })
  expect(await states(trackOf())).toEqual(['done: tr: Yes', 'corrected: Si,\nbien sûr', 'done: tr: No'])
})

test('an emptied cue is left out, and can be brought back', async () => {
  const { project, trackOf } = await startStudio()
  await trackOf().correct(1, '')
  expect(project.texts(FR)).toEqual(['tr: One', 'tr: Three'])
  await trackOf().correct(1, (await trackOf().rows())[1].engineText)
  expect(await states(trackOf())).toEqual(['done: tr: One', 'done: tr: Two', 'done: tr: Three'])
  expect((await project.build({}, { frozen: true })).warnings).toEqual([])
})

test('while other cues wait, a save goes into the file, and supplying the last one completes it', async () => {
  const { project, model, trackOf } = await startStudio()
  project.replace(EN, 'Three', 'Three again')
  await trackOf().correct(0, 'Un')
  expect(project.texts(FR)).toEqual(['Un', 'tr: Two', 'tr: Three'])
  expect(await states(trackOf())).toEqual(['corrected: Un', 'done: tr: Two', 'missing: '])
  await trackOf().correct(2, 'Encore trois')
  await project.build({}, { frozen: true })
  expect({ french: project.texts(FR), requests: model.requests }).toEqual({
    french: ['Un', 'tr: Two', 'Encore trois'],
    requests: [],
  })
})

test('a cue that is written before the first translation is not sent', async () => {
  const { project, model, trackOf } = await startStudio({ isBuilt: false })
  await trackOf().correct(1, 'Deux')
  await project.build()
  expect({ sent: model.takeSent(), french: project.texts(FR) }).toEqual({
    sent: ['One', 'Three'],
    french: ['tr: One', 'Deux', 'tr: Three'],
  })
})

test('merged, split and added cues are corrected in their own times', async () => {
  const { project, trackOf } = await startStudio()
  const [one, two, three] = project.cues(FR)
  const cues = [
    { ...one, end: two.end, text: 'Merged' },
    { ...three, end: three.start + 600, text: 'First half' },
    { ...three, start: three.start + 600, text: 'Second half' },
    { start: 60_000, end: 61_000, text: 'Added' },
  ]
  project.write(FR, srt(cues))
  expect((await trackOf().rows()).map(({ source }) => source)).toEqual(['One\nTwo', 'Three', 'Three', ''])
  for (const index of cues.keys()) await trackOf().correct(index, `Cue ${index}`)
  project.remove(FR)
  await project.build()
  expect(project.cues(FR)).toEqual(cues.map((cue, index) => ({ ...cue, text: `Cue ${index}` })))
})

test("every format is edited in one form, and keeps the cue's other markup", async () => {
  const source = 'media/sign.en.ass'
  const script =
    '[Script Info]\nScriptType: v4.00+\n\n[Events]\nFormat: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\nDialogue: 0,0:00:01.00,0:00:03.00,Default,,0,0,0,,{\\an8}A {\\i1}big{\\i0} {\\fs30}sign{\\fs}\n'
  const { project, trackOf } = await startStudio({
    files: { [source]: script },
    config: { locales: ['ar'] },
    isBuilt: false,
  })
  const [{ source: text }] = await trackOf(source, 'ar').rows()
  expect(text).toMatch(/^A <i>big<\/i> <1\/?>sign/)
  await trackOf(source, 'ar').correct(0, text.replace('A <i>big</i> ', '<b>نعم</b>.\n'))
  expect(project.read('media/sign.ar.ass')).toMatch(
    /,,\{\\an8\}\u202b\{\\b1\}نعم\{\\b0\}\.\u202c\\N\{\\fs30\}sign/,
  )
})

test("translating a corrected cue again keeps the person's words", async () => {
  const { project, model, trackOf } = await startStudio({ respond: () => '1|Autre' })
  await trackOf().correct(0, 'Un')
  await trackOf().call('translate-cue', (await trackOf().rows())[0])
  expect((await trackOf().rows())[0]).toMatchObject({ text: 'Un', engineText: 'Autre' })
  expect({ sent: model.takeSent(), french: project.texts(FR)[0] }).toEqual({ sent: ['One'], french: 'Un' })
})

test("a supplied file is corrected in place and stays the person's own; a source is not written", async () => {
  const { project, trackOf } = await startStudio({ files: { [FR]: srt(timed(['Un', 'Deux', 'Trois'])) } })
  await trackOf().correct(1, 'Deux !')
  expect({ french: project.texts(FR), hasRecord: project.has(RECORD) }).toEqual({
    french: ['Un', 'Deux !', 'Trois'],
    hasRecord: false,
  })
  expect((await trackOf(EN, 'en').correct(0, 'Changed')).status).toBe(403)
  expect(project.texts(EN)[0]).toBe('One')
})

test('a file with conflict markers is named, and left as it is', async () => {
  const { project, trackOf } = await startStudio()
  const [{ id, text }] = await trackOf().rows()
  project.replace(FR, 'tr: Two', '<<<<<<< ours\nA\n=======\nB\n>>>>>>> theirs')
  const before = project.snapshot()
  expect((await trackOf().call('correct', { id, before: text, text: 'Un' })).json.message).toMatch(
    /talk\.fr\.srt:\d+: .*conflict/,
  )
  expect((await trackOf().call('track')).json.problems).toHaveLength(1)
  expect(project.snapshot()).toEqual(before)
})

test('a nudge outlives --force and the media, and is dropped with a warning when the source is retimed', async () => {
  const files = { [EN]: LATE_SRT, 'media/talk.mp4': readVideo() }
  const { project, trackOf } = await startStudio({ files, config: { outDir: 'dist' } })
  const delivered = () => project.cues('dist/media/talk.en.vtt')
  const measured = delivered()
  await trackOf().call('nudge', { nudgeMs: 200 })
  expect({ english: delivered(), frenchStart: project.cues('dist/media/talk.fr.vtt')[0].start }).toEqual({
    english: shift(measured, 200),
    frenchStart: measured[0].start + 200,
  })
  await project.build({}, { force: true })
  project.move('media/talk.mp4', 'away.mp4')
  project.remove('dist')
  await project.build({}, { frozen: true })
  expect(delivered()).toEqual(shift(measured, 200))

  project.move('away.mp4', 'media/talk.mp4')
  project.write(EN, srt(shift(project.cues(EN), 1000)))
  expect(codes((await project.build()).warnings)).toEqual(['W_NUDGE_DROPPED'])
})

test("words that were written before the engine's arrived go over them", async () => {
  const { project, trackOf } = await startStudio({ isBuilt: false })
  const [{ id, text: before }] = await trackOf().rows()
  await project.build()
  await trackOf().call('correct', { id, before, text: 'Un' })
  expect((await trackOf().rows())[0]).toMatchObject({ text: 'Un', engineText: 'tr: One' })
})

test('what "cuesmith studio" delivers is listed in the manifest', async () => {
  const { project, trackOf } = await startStudio({
    files: { [EN]: srt(['One']), 'media/b.en.srt': srt(['B']) },
    config: { outDir: 'dist', locales: ['fr', 'de'] },
    isBuilt: false,
  })
  const listed = (source) =>
    JSON.parse(project.read('dist/cuesmith.manifest.json')).sources[source].map(({ srclang }) => srclang)
  await trackOf().correct(0, 'Un')
  expect(listed(EN)).toEqual(['en', 'fr'])

  const url = await runStudio(project, [])
  await ask(url, 'api/translate', { body: {} })
  await expect.poll(async () => (await ask(url, 'api/status')).json.finished).toBeDefined()
  await trackOf().correct(0, 'Une')
  expect({ corrected: listed(EN), other: listed('media/b.en.srt') }).toEqual({
    corrected: ['en', 'fr', 'de'],
    other: ['en', 'fr', 'de'],
  })
})

test.each([
  ['lrc', '[00:01.00]One\n[00:04.00]Two\n[00:08.00]Three\n'],
  [
    'smi',
    '<SAMI><BODY>\n<SYNC Start=1000><P>One\n<SYNC Start=4000><P>Two\n<SYNC Start=8000><P>Three\n</BODY></SAMI>\n',
  ],
])(
  'in .%s, where a cue lasts until the next, emptying one does not lengthen its neighbour',
  async (extension, content) => {
    const source = `media/song.en.${extension}`
    const { project, trackOf } = await startStudio({
      files: { [source]: content },
      config: { outDir: 'dist' },
    })
    await trackOf(source).correct(0, 'Un')
    await trackOf(source).correct(1, '')
    expect(project.cues('dist/media/song.fr.vtt').slice(0, 2)).toMatchObject([
      { end: 4000, text: 'Un' },
      { start: 8000 },
    ])
    expect(project.read(`media/song.fr.${extension}`)).toMatch(/Un\n/)
  },
)

test("with a folder for each language, a save goes into that folder, also in a person's own file", async () => {
  const { project, trackOf } = await startStudio({
    files: { 'subs/en/a.srt': srt(['One', 'Two']), 'subs/es/a.srt': srt(['Uno', 'Dos']) },
    config: { subtitles: BY_FOLDER },
  })
  await trackOf('subs/en/a.srt', 'fr').correct(0, 'Un')
  await trackOf('subs/en/a.srt', 'es').correct(1, 'Y dos')
  expect({ fr: project.texts('subs/fr/a.srt'), es: project.texts('subs/es/a.srt') }).toEqual({
    fr: ['Un', 'tr: Two'],
    es: ['Uno', 'Y dos'],
  })
})
