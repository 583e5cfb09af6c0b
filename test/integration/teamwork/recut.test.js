// A source is exported again with the same words and other cue boundaries.
import { describe, expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const [EN, FR] = ['a.en.srt', 'a.fr.srt']
const TALK = [
  'The tide comes in twice a day along every open coast.',
  'The moon pulls the water towards itself.',
  'Yes.',
  'The sun helps a little too, although it is far away.',
  'Nobody can hold the sea back for long.',
  'So boats wait outside the harbour until noon.',
].join(' ')

/** Cues of `size` words. Each word takes 400 ms. */
function cut(text, size, first = size) {
  const words = text.split(' ')
  const cues = []
  for (let at = 0, end = first; at < words.length; at = end, end += size)
    cues.push({
      start: at * 400,
      end: Math.min(end, words.length) * 400 - 20,
      text: words.slice(at, end).join(' '),
    })
  return cues
}

describe.each(['cue', 'sentence'])('with the unit %s', (unit) => {
  async function createTalk(cues = cut(TALK, 7)) {
    const project = createProject({ [EN]: srt(cues), '.gitignore': 'node_modules\n' })
    const engine = createEngine((text) => text.toUpperCase().replace(/\p{L}+/gu, '$&É'))
    const french = () => project.texts(FR).join(' ').replace(/\s+/g, ' ')
    async function build(options) {
      const { warnings } = await project.build({ locales: ['fr'], engine, unit }, options)
      return { sent: engine.takeSent(), warnings: codes(warnings), french: french() }
    }
    await build()
    project.replace(FR, 'MOONÉ', 'lune')
    project.replace(FR, 'HARBOURÉ', 'port de pêche')
    const { french: corrected } = await build()
    project.commit()
    return { project, build, corrected, engine }
  }
  const timesOf = (cues) => cues.map(({ start, end }) => ({ start, end }))

  test.for([1, 3, 5, 10, 100])('cues of %i words cost nothing, and keep the corrections', async (size) => {
    const { project, build, corrected } = await createTalk()
    project.write(EN, srt(cut(TALK, size)))
    expect(await build()).toEqual({ sent: [], warnings: [], french: corrected })
    expect(timesOf(project.cues(FR))).toEqual(timesOf(cut(TALK, size)))
    const spoken = project.cues(EN).find(({ text }) => text.includes('moon'))
    const shown = project.cues(FR).find(({ text }) => text.includes('lune'))
    expect(Math.abs(shown.start - spoken.start)).toBeLessThanOrEqual(400)
    expect(await build({ frozen: true })).toEqual({ sent: [], warnings: [], french: corrected })
    expect((await build({ force: true })).french).toMatch(/lune.*port de pêche/)
  })

  test('text with no punctuation, whose boundaries never meet, costs nothing', async () => {
    const plain = TALK.toLowerCase().replace(/[.,]/g, '')
    const { project, build, corrected } = await createTalk(cut(plain, 4))
    project.write(EN, srt(cut(plain, 4, 2)))
    expect(await build()).toEqual({ sent: [], warnings: [], french: corrected })
  })

  test('only the sentence that changed is sent, and its neighbours in the same cues keep their corrections', async () => {
    const { project, build, corrected } = await createTalk()
    project.write(EN, srt(cut(TALK.replace('open coast', 'rocky shore'), 15)))
    expect(await build()).toEqual({
      sent: ['The tide comes in twice a day along every rocky shore.'],
      warnings: [],
      french: corrected.replace('OPENÉ COASTÉ', 'ROCKYÉ SHOREÉ'),
    })
  })

  test('a failed build between the re-cut and the request loses nothing', async () => {
    const { project, build, corrected } = await createTalk()
    const changed = TALK.replace('open coast', 'rocky shore')
    project.write(EN, srt(cut(changed, 15)))
    await project.failure({ locales: ['fr'], unit })
    expect(project.read('.cuesmith/a.en.srt.fr.record')).toMatch(/^cuesmith record 2\n[^]*\npartial: /)
    project.write(EN, srt(cut(changed, 19)))
    expect(await build()).toMatchObject({
      sent: ['The tide comes in twice a day along every rocky shore.'],
      french: corrected.replace('OPENÉ COASTÉ', 'ROCKYÉ SHOREÉ'),
    })
  })

  test('a correction in a sentence that changed is flagged', async () => {
    const { project, build } = await createTalk()
    project.write(EN, srt(cut(TALK.replace('The moon', 'Our moon'), 5)))
    const { warnings, french } = await build()
    expect({ warnings, french }).toEqual({
      warnings: ['W_REVIEW'],
      french: expect.stringContaining('OURÉ MOONÉ'),
    })
    expect(project.read('.cuesmith/a.en.srt.fr.record')).toMatch(/review: ".*lune/)
  })

  test('after a re-cut, one edited cue sends little', async () => {
    const { project, build } = await createTalk()
    project.write(EN, srt(cut(TALK, 4)))
    await build()
    project.replace(EN, 'comes in', 'rolls in')
    expect((await build()).sent).toEqual([
      unit === 'cue' ? 'The tide rolls in' : 'The tide rolls in twice a day along every open coast.',
    ])
  })

  test('going back to the first cut gives its cues again, with what was corrected since', async () => {
    const { project, build, corrected } = await createTalk()
    const before = project.texts(FR)
    project.write(EN, srt(cut(TALK, 5)))
    await build()
    project.replace(FR, 'NOBODYÉ', 'personne')
    project.git('checkout', EN)
    expect(await build()).toEqual({
      sent: [],
      warnings: [],
      french: corrected.replace('NOBODYÉ', 'personne'),
    })
    expect(project.texts(FR).slice(0, 3)).toEqual(before.slice(0, 3))
  })

  test("a branch's re-cut and corrections stay on the branch", async () => {
    const { project, build, corrected } = await createTalk()
    project.write(EN, srt(cut(TALK, 5)))
    await build()
    project.replace(FR, 'NOBODYÉ', 'personne')
    await build()
    project.git('checkout', EN, FR)
    expect(await build()).toEqual({ sent: [], warnings: [], french: corrected })
  })

  test('a copy from before the re-cut brings its correction to the new cues', async () => {
    const { project, build, corrected } = await createTalk()
    project.write(EN, srt(cut(TALK, 5)))
    await build()
    project.git('checkout', FR)
    project.replace(FR, 'NOBODYÉ', 'personne')
    expect(await build()).toMatchObject({ sent: [], french: corrected.replace('NOBODYÉ', 'personne') })
    expect(timesOf(project.cues(FR))).toEqual(timesOf(cut(TALK, 5)))
  })

  test.for([
    [
      'markup',
      ['<i>Look at the <b>big</b> moon, it pulls</i>', '<i>the harbour.</i>'],
      ['<i>Look at the <b>big</b> moon,</i>', '<i>it pulls the harbour.</i>'],
      ['<i>LOOKÉ ATÉ THEÉ <b>BIGÉ</b> lune,</i>', '<i>ITÉ PULLSÉ THEÉ port de pêche.</i>'],
    ],
    [
      'dialogue dashes',
      ['Is that the moon?', 'No, the harbour.'],
      ['- Is that the moon?\n- No, the harbour.'],
      ['- ISÉ THATÉ THEÉ lune?\n- NOÉ, THEÉ port de pêche.'],
    ],
    [
      'a dash and a name that end up inside a line',
      ['(gulls cry)', '- ADA: The moon is over', 'the harbour.'],
      ['(gulls cry) - ADA: The moon', 'is over the harbour.'],
      [expect.stringMatching(/^\(GULLSÉ CRYÉ\) - ADAÉ?:/), expect.stringMatching(/lune.*port de pêche/)],
    ],
    [
      'dots that say that a sentence goes on',
      ['Look at the moon, over the harbour.'],
      ['Look at the moon,...', '...over the harbour.'],
      ['LOOKÉ ATÉ THEÉ lune,', 'OVERÉ THEÉ port de pêche.'],
    ],
  ])('a re-cut with %s', async ([, before, after, expected]) => {
    const { project, build } = await createTalk(before)
    project.write(EN, srt(after))
    expect({ sent: (await build()).sent, french: project.texts(FR) }).toEqual({ sent: [], french: expected })
  })

  test('Japanese is cut between its words', async () => {
    const project = createProject({
      'a.ja.srt': srt(['潮は一日に二回満ちてきます。月が海の水を', '引っ張っているからです。']),
    })
    const engine = createEngine(
      (text) =>
        (text.includes('潮') ? 'The tide comes in twice a day.' : '') +
        (text.includes('月') ? ' The moon is what' : '') +
        (text.includes('引') ? ' pulls the water.' : ''),
    )
    const config = { sourceLocale: 'ja', locales: ['en'], engine, unit }
    await project.build(config)
    engine.takeSent()
    project.write('a.ja.srt', srt(['潮は一日に二回満ちてきます。', '月が海の水を引っ張っているからです。']))
    await project.build(config)
    expect({ sent: engine.takeSent(), english: project.texts('a.en.srt') }).toEqual({
      sent: [],
      english: ['The tide comes in twice a day.', 'The moon is what pulls the water.'],
    })
  })

  test('a translation of one word stays on screen for both halves of its cue', async () => {
    const project = createProject({ [EN]: srt(['Thank you very much.']) })
    const config = { locales: ['fr'], engine: createEngine(() => 'Merci.'), unit }
    await project.build(config)
    project.write(EN, srt(['Thank you', 'very much.']))
    await project.build({ ...config, engine: undefined })
    expect(project.texts(FR)).toEqual(['Merci.', 'Merci.'])
  })
})
