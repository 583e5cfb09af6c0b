import { expect, test } from 'vitest'
import { shift, srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { cipher, talk } from '../../support/talk.js'

const slow = (texts) =>
  texts.map((text, index) => ({ start: 5000 * index + 1000, end: 5000 * index + 5000, text }))
const listFindings = ({ findings }) => findings.map(({ code, file, line }) => `${file}:${line} ${code}`)

async function createSite(texts = ['The <i>tide</i> is high', 'Second cue', 'Third cue']) {
  const model = await startModel()
  const project = createProject({
    'a.en.srt': srt(slow(texts)),
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine },
  })
  await project.build()
  model.takeSent()
  const check = async (...args) => {
    const { code, data, error } = await project.json(['check', ...args])
    return { code, findings: listFindings(data ?? error.details.partial_results) }
  }
  return { model, project, check }
}

test('a built project passes, also with an edit that is not yet recorded', async () => {
  const { project } = await createSite()
  project.replace('a.fr.srt', 'tr: Second cue', 'Deuxième')
  expect(await project.cli(['check'])).toEqual({
    code: 0,
    stdout: '✓ 2 files checked: 0 errors, 0 warnings\n',
    stderr: '',
  })
})

test('stale and missing translations fail at their line, with no request and no change', async () => {
  const { project, check, model } = await createSite()
  project.write('a.en.srt', srt(slow(['The <i>tide</i> is high', 'Second one', 'Third cue', 'Fourth cue'])))
  project.write('b.en.srt', srt(talk(30)))
  project.write('c.en.srt', 'Dear diary')
  const before = project.snapshot()
  expect(await check()).toEqual({
    code: 1,
    findings: [
      'a.en.srt:6 E_STALE_TRANSLATION',
      'a.en.srt:14 E_MISSING_TRANSLATION',
      'b.en.srt:2 E_MISSING_TRANSLATION',
      'c.en.srt:1 E_SUBTITLE_FORMAT',
    ],
  })
  expect((await check('b.en.srt')).findings).toEqual(['b.en.srt:2 E_MISSING_TRANSLATION'])
  expect({ files: project.snapshot(), requests: model.requests }).toEqual({ files: before, requests: [] })
})

test('lost tags, glossary misses and overlaps are warnings, which --strict fails on', async () => {
  const { project, check } = await createSite()
  project.write(
    'a.fr.srt',
    srt(
      slow(['Le flot est haut', 'Second cue', 'Troisième']).map((cue, at) =>
        at ? cue : { ...cue, end: 6500 },
      ),
    ),
  )
  project.write('cuesmith.glossary.json', { tide: 'marée' })
  expect((await check()).findings.sort()).toEqual([
    'a.fr.srt:2 W_GLOSSARY',
    'a.fr.srt:2 W_LOST_TAGS',
    'a.fr.srt:2 W_OVERLAP',
  ])
  expect({ codeByDefault: (await check()).code, codeWhenStrict: (await check('--strict')).code }).toEqual({
    codeByDefault: 0,
    codeWhenStrict: 1,
  })
})

test('by default only what is worse than its source is reported; chosen limits hold for every track', async () => {
  const long = 'This line of the source is itself longer than is allowed'
  const project = createProject({
    'a.en.srt': srt(slow([long, 'Short', 'Thirty-nine characters are on this line'])),
    'a.fr.srt': srt(slow([cipher(long), cipher(`${long}\nand more\nthan two lines of it`), 'Bref'])),
    'a.ja.srt': srt(slow(['はい', 'この行は十三文字よりもずっと長くなっています', 'はい'])),
  })
  const check = async (...args) => listFindings((await project.json(['check', ...args])).data).sort()
  const ofCue = (place) =>
    ['W_LINE_COUNT', 'W_LINE_LENGTH', 'W_READING_SPEED'].map((code) => `${place} ${code}`)
  expect(await check()).toEqual([...ofCue('a.fr.srt:6'), ...ofCue('a.ja.srt:6').slice(1)])
  expect(await check('--readability', 'netflix')).toContain('a.en.srt:2 W_LINE_LENGTH')
  expect(await check('--readability', 'bbc')).toContain('a.en.srt:10 W_LINE_LENGTH')
  expect(await check('a.ja.srt', '--readability', 'lineLength=30,maxDurationMs=3000')).toEqual(
    [10, 2, 6].map((line) => `a.ja.srt:${line} W_DURATION`),
  )
})

test('any two files can be compared, which finds missing and untranslated cues and a slide', async () => {
  const cues = talk(80)
  const texts = cues
    .map(({ text }) => cipher(text))
    .toSpliced(40, 1)
    .toSpliced(60, 0, cipher(cues[60].text))
    .with(3, cues[3].text)
  const project = createProject({
    'in.srt': srt(cues),
    'out.srt': srt(cues.map((cue, at) => ({ ...cue, text: texts[at] })).toSpliced(70, 1)),
    'far.srt': srt(shift(cues, 700)),
  })
  const check = async (file) =>
    listFindings((await project.json(['check', file, '--source', 'in.srt', '--language', 'fr'])).data).filter(
      (found) => !/LINE|SPEED/.test(found),
    )
  expect(await check('out.srt')).toEqual([
    'in.srt:282 W_MISSING_CUE',
    'out.srt:14 W_SAME_AS_SOURCE',
    expect.stringMatching(/^out.srt:1[567]\d W_SLIDE/),
  ])
  expect(await check('far.srt')).toEqual(['far.srt:1 W_NOT_COMPARED'])
})

test('on GitHub Actions findings become annotations, with paths from the workspace and text kept as text', async () => {
  const project = createProject({
    'site/package.json': {},
    'site/cuesmith.config.json': { locales: ['fr'] },
    'site/a,b.en.srt': srt(['100% sure\n::error::x']),
  })
  const { stdout } = await project.cli(['check'], {
    cwd: project.path('site'),
    env: { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project.root },
  })
  expect(stdout.match(/^::.*/gm)).toEqual([
    '::error file=site/a%2Cb.en.srt,line=2,title=E_MISSING_TRANSLATION::"100%25 sure ::error::x" is missing from a,b.fr.srt. Run "cuesmith build".',
  ])
})

test("--ai adds the model's findings, and changes nothing", async () => {
  const { project, check, model } = await createSite()
  model.answer = ({ data }) => ({
    json: {
      changes: [
        { id: data.find(({ source }) => source === 'Third cue').id, text: 'Troisième', why: 'Untranslated' },
      ],
    },
  })
  const before = project.snapshot()
  expect(await check('--ai')).toEqual({ code: 0, findings: ['a.fr.srt:10 W_AI_REVIEW'] })
  model.answer = () => 'Looks fine!'
  expect(await check('--ai')).toEqual({ code: 0, findings: ['a.fr.srt:2 W_PASS_SKIPPED'] })
  model.answer = () => ({ status: 401, body: {} })
  expect({ code: (await check('--ai')).code, files: project.snapshot() }).toEqual({ code: 3, files: before })
})

test("it fails where a plugin's inline options asked for more than the configuration file", async () => {
  const { project, check, model } = await createSite()
  await project.build({ locales: ['fr', 'de'], engine: model.engine })
  expect(await check()).toMatchObject({ code: 1, findings: [expect.stringContaining('E_CONFIG')] })
})
