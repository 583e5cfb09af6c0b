import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { lines, shift, srt, timed } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

test('an unchanged source costs no request and changes no file', async () => {
  const { project, rebuild } = await createTranslated()
  const before = project.snapshot()
  expect(await rebuild()).toEqual([])
  expect(project.snapshot()).toEqual(before)
})

test('a shifted source costs no request, and its translation follows', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.write(EN, srt(shift(cues, 2500)))
  expect(await rebuild()).toEqual([])
  expect(project.cues(FR)).toEqual(shift(french, 2500))
})

test.each([
  ['UTF-16', (text) => iconv.encode(text, 'utf-16')],
  ['windows-1252 and CRLF', (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'windows-1252')],
  ['decomposed accents', (text) => text.normalize('NFD')],
  ['other line breaks', (text) => text.replace('opens at', 'opens\nat')],
])('saving the source with %s costs no request', async (_, save) => {
  const { project, rebuild } = await createTranslated([
    'The café opens at nine.',
    'It’s déjà vu, isn’t it?',
    ...lines(3),
  ])
  project.write(EN, save(project.read(EN)))
  expect(await rebuild()).toEqual([])
})

test('putting a whole cue in italics costs no request, and the translation gets them', async () => {
  const { project, cues, rebuild } = await createTranslated()
  project.replace(EN, cues[2].text, `{\\an8}<i>${cues[2].text}</i>`)
  expect(await rebuild()).toEqual([])
  expect(project.texts(FR)[2]).toBe(`{\\an8}<i>fr: ${cues[2].text}</i>`)
})

test('an edited cue is sent alone, with its neighbours as context', async () => {
  const { project, engine, config, cues } = await createTranslated()
  project.replace(EN, cues[3].text, 'Something else')
  await project.build(config)
  expect(engine.calls.map(({ texts }) => texts)).toEqual([['Something else']])
  expect(engine.calls[0].context).toEqual(
    [1, 2, 4, 5].map((index) => ({ text: cues[index].text, translation: `fr: ${cues[index].text}` })),
  )
})

test('an inserted cue is sent alone, though every later one is renumbered and moved', async () => {
  const { project, cues, rebuild } = await createTranslated()
  const changed = [...cues.slice(0, 3), { ...cues[3], text: 'New' }, ...shift(cues.slice(3), 3000)]
  project.write(EN, srt(changed))
  expect(await rebuild()).toEqual(['New'])
  expect(project.cues(FR)).toEqual(changed.map((cue) => ({ ...cue, text: `fr: ${cue.text}` })))
})

test('undoing an edit or a deletion costs no request', async () => {
  const { project, cues, french, rebuild } = await createTranslated()
  project.write(EN, srt(cues.slice(1).with(2, { ...cues[3], text: 'Something else' })))
  await rebuild()
  project.write(EN, srt(cues))
  expect(await rebuild()).toEqual([])
  expect(project.cues(FR)).toEqual(french)
})

test('equal lines keep their own translations when one goes, and when scenes change places', async () => {
  const scenes = [
    ['Ready?', 'Set?', 'Right.', 'Go.'],
    ['Left or right?', 'Which?', 'Right.', 'Right.', 'Turn.'],
  ]
  const { project, french, rebuild } = await createTranslated(scenes.flat())
  project.write(
    FR,
    srt(
      french.map((cue, index) => ({
        ...cue,
        text: { 2: 'Oui.', 6: 'À droite.', 7: 'Bon.' }[index] ?? cue.text,
      })),
    ),
  )
  await rebuild()
  const swapped = timed([...scenes[1], ...scenes[0]])
  project.write(EN, srt(swapped))
  expect(await rebuild()).toEqual([])
  expect(project.texts(FR).filter((text) => !text.startsWith('fr:'))).toEqual(['À droite.', 'Bon.', 'Oui.'])
  project.write(EN, srt(swapped.toSpliced(2, 1)))
  await rebuild()
  expect(project.texts(FR).filter((text) => !text.startsWith('fr:'))).toEqual(['Bon.', 'Oui.'])
})

test.each([true, false])(
  'a moved source keeps its translation and unrecorded corrections (translation moved too: %s)',
  async (alsoMoved) => {
    const { project, config, engine, french } = await createTranslated()
    project.replace(FR, french[1].text, 'Corrigé')
    project.move(EN, 'videos/intro.en.srt')
    if (alsoMoved) project.move(FR, 'videos/intro.fr.srt')
    const { warnings, tracks } = await project.build(config)
    expect(engine.takeSent()).toEqual([])
    expect(project.cues('videos/intro.fr.srt')).toEqual(french.with(1, { ...french[1], text: 'Corrigé' }))
    expect(tracks.map(({ role }) => role)).toEqual(['source', 'translation'])
    expect(codes(warnings)).toEqual(alsoMoved ? [] : ['W_LEFT_BEHIND'])
    expect(project.has(RECORD)).toBe(true)
  },
)

test('a source renamed and edited at once pays for the edit alone', async () => {
  const { project, cues, rebuild } = await createTranslated()
  project.replace(EN, cues[0].text, 'Hello')
  project.move(EN, 'media/intro.en.srt')
  project.move(FR, 'media/intro.fr.srt')
  expect(await rebuild()).toEqual(['Hello'])
})

test.each([true, false])(
  'renumbering lessons costs no request (translations renamed too: %s)',
  async (alsoMoved) => {
    const project = createProject({ '1.en.srt': srt(lines(6, 'Apples')), '2.en.srt': srt(lines(6, 'Pears')) })
    const config = { locales: ['fr'], engine: createEngine() }
    await project.build(config)
    config.engine.takeSent()
    project.replace('2.fr.srt', 'fr: Pears number 2 of the talk', 'Poires')
    const apples = project.read('1.fr.srt')
    const pears = project.read('2.fr.srt')
    for (const language of alsoMoved ? ['en', 'fr'] : ['en']) {
      project.move(`2.${language}.srt`, `3.${language}.srt`)
      project.move(`1.${language}.srt`, `2.${language}.srt`)
    }
    project.write('1.en.srt', srt(lines(6, 'Plums')))
    await project.build(config)
    expect(config.engine.takeSent()).toEqual(lines(6, 'Plums'))
    expect({ secondLesson: project.read('2.fr.srt'), thirdLesson: project.read('3.fr.srt') }).toEqual({
      secondLesson: apples,
      thirdLesson: pears,
    })
    expect(project.texts('1.fr.srt')).toEqual(lines(6, 'fr: Plums'))
  },
)

test('a source converted to WebVTT keeps its translation and corrections', async () => {
  const { project, french, rebuild } = await createTranslated([
    'One <font face="Arial">small</font> <i>step</i> here',
    ...lines(4),
  ])
  project.replace(FR, french[1].text, '<b>A & B</b>')
  await rebuild()
  project.write('media/talk.en.vtt', project.read('dist/media/talk.en.vtt'))
  project.remove(EN)
  project.remove(FR)
  expect(await rebuild()).toEqual([])
  expect(project.texts('media/talk.fr.vtt').slice(0, 2)).toEqual([
    'fr: One small <i>step</i> here',
    '<b>A &amp; B</b>',
  ])
})

test('another video that shares a few lines is translated for itself', async () => {
  const { project, cues, rebuild } = await createTranslated()
  const texts = [cues[0].text, ...lines(5, 'Other')]
  project.write('media/other.en.srt', srt(texts))
  expect(await rebuild()).toEqual(texts)
})

test('a new engine redoes nothing unless forced', async () => {
  const { project, config, cues } = await createTranslated()
  const engine = createEngine((text) => `better: ${text}`)
  await project.build({ ...config, engine })
  expect(engine.takeSent()).toEqual([])
  await project.build({ ...config, engine }, { force: true })
  expect(project.texts(FR)).toEqual(cues.map(({ text }) => `better: ${text}`))
})

test('cues without words are copied and never sent', async () => {
  const project = createProject({ [EN]: srt(['♪ ♪', 'Hello there', '<i>...</i>']) })
  const engine = createEngine()
  await project.build({ locales: ['fr'], engine })
  expect(engine.takeSent()).toEqual(['Hello there'])
  expect(project.texts(FR)).toEqual(['♪ ♪', 'fr: Hello there', '<i>...</i>'])
})

test('splitting a source in two and joining it again costs no request, and corrections follow', async () => {
  const { project, cues, french, rebuild } = await createTranslated(lines(60))
  project.replace(FR, french[55].text, 'Corrigé')
  project.write(EN, srt(cues.slice(0, 50)))
  project.write('media/end.en.srt', srt(shift(cues.slice(50), -100_000)))
  expect(await rebuild()).toEqual([])
  expect(project.texts('media/end.fr.srt')[5]).toBe('Corrigé')
  project.write('media/extra.en.srt', srt(lines(20, 'Extra')))
  await rebuild()
  project.write(EN, srt([...cues.slice(0, 50), ...shift(project.cues('media/extra.en.srt'), 200_000)]))
  project.remove('media/extra.en.srt')
  expect(await rebuild()).toEqual([])
})

test('a correction made under an earlier name reaches the renamed source once', async () => {
  const { project, french, rebuild } = await createTranslated()
  project.move(EN, 'media/intro.en.srt')
  await rebuild()
  project.replace(FR, french[1].text, 'Corrigé')
  await rebuild()
  expect({
    text: project.texts('media/intro.fr.srt')[1],
    isInOldRecord: project.read(RECORD).includes('Corrigé'),
  }).toEqual({ text: 'Corrigé', isInOldRecord: true })
  await rebuild({ discardEdits: [{ file: 'media/intro.fr.srt' }] })
  await rebuild()
  expect(project.cues('media/intro.fr.srt')).toEqual(french)
})

test('a short line does not get the correction of an equal one that was deleted elsewhere', async () => {
  const { project, cues, rebuild } = await createTranslated(['Yes.', ...lines(20)])
  project.replace(FR, 'fr: Yes.', 'Si.')
  project.write(EN, srt(cues.slice(1)))
  await rebuild()
  project.write(EN, srt([...cues.slice(1), ...shift([cues[0]], 90_000)]))
  expect(await rebuild()).toEqual(['Yes.'])
})
