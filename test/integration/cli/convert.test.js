import { symlinkSync, truncateSync } from 'node:fs'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { ARCHIVERS } from '../../support/archives.js'
import { srt } from '../../support/cues.js'
import { codes, createProject } from '../../support/project.js'
import { SAMPLES } from '../../support/samples.js'

const SRT = srt(['Hello'])
const outputsOf = ({ data }) => data.conversions.map(({ output, error }) => error?.code ?? output)
const toVtt = (project, ...args) => project.json(['convert', '--format', 'vtt', ...args])

test('a batch reports each file, and succeeds if any does', async () => {
  const project = createProject({ 'in/a.srt': SRT, 'in/bad.srt': 'Dear diary', 'in/notes.txt': SRT })
  const { code, data } = await toVtt(project, 'in', '--keep-original')
  expect({ code, input: project.read('in/a.srt') }).toEqual({ code: 0, input: SRT })
  expect(data.conversions).toEqual([
    {
      input: 'in/a.srt',
      output: 'in/a.vtt',
      source_format: 'srt',
      target_format: 'vtt',
      encoding: 'UTF-8',
      applied: true,
      entry_count: 1,
      status: 'ok',
    },
    {
      input: 'in/bad.srt',
      output: 'in/bad.vtt',
      target_format: 'vtt',
      encoding: 'UTF-8',
      applied: false,
      status: 'error',
      error: expect.objectContaining({ code: 'E_SUBTITLE_FORMAT', category: 'subtitle_format' }),
    },
  ])
})

test('paths, -i, globs and -r combine, each file once, and folders keep their shape under -o', async () => {
  const project = createProject({
    'a/1.srt': SRT,
    'a/deep/2.srt': SRT,
    'b/x/3.ass': SAMPLES.ass,
    '[4].srt': SRT,
  })
  expect(outputsOf(await toVtt(project, 'a', '-o', 'flat'))).toEqual(['flat/1.vtt'])
  const all = await toVtt(
    project,
    '-r',
    'a',
    './a/1.srt',
    '-i',
    'b/**/*.ass',
    '-i',
    '[4].srt',
    '-i',
    'missing.srt',
    '-o',
    'out',
  )
  expect(outputsOf(all)).toEqual([
    'out/1.vtt',
    'out/deep/2.vtt',
    'out/x/3.vtt',
    'out/[4].vtt',
    'E_FILE_NOT_FOUND',
  ])
})

test('"-" is standard input and output, and warnings stay out of the result', async () => {
  const { stdout, stderr } = await createProject().cli(['convert', '-', '-f', 'txt'], { input: SRT.slice(2) })
  expect({ stdout, stderr }).toEqual({
    stdout: 'Hello\n',
    stderr: expect.stringMatching(/^⚠ -:1: The cue has no number/),
  })
})

test('nothing is replaced without --force, and never one input or result by another', async () => {
  const project = createProject({ 'a.srt': SRT, 'a.ass': SAMPLES.ass, 'a.vtt': SAMPLES.vtt })
  symlinkSync('a.srt', project.path('link.srt'))
  const before = project.snapshot()
  for (const args of [
    ['a.srt', '-f', 'vtt'],
    ['a.srt', '-f', 'srt'],
    ['a.srt', '-o', 'link.srt'],
  ]) {
    expect((await project.json(['convert', ...args])).error.code).toBe('E_FILE_ALREADY_EXISTS')
  }
  expect((await toVtt(project, 'a.srt', 'a.ass', '-o', 'one.vtt')).code).toBe(2)
  expect(outputsOf(await toVtt(project, 'a.srt', 'a.vtt', '--force'))).toEqual([
    'E_FILE_ALREADY_EXISTS',
    'a.vtt',
  ])
  expect(project.snapshot()).toEqual(before)
  expect(outputsOf(await toVtt(project, '.', '--force'))).toEqual(['a.vtt', 'E_FILE_ALREADY_EXISTS'])
})

test('--strict turns a repair or a loss into an error, and writes nothing', async () => {
  const project = createProject({ 'a.srt': SRT.replace(',000', '.000'), 'b.ass': SAMPLES.ass })
  expect(await toVtt(project, 'a.srt', '--strict')).toMatchObject({
    code: 4,
    error: { details: { path: 'a.srt', line: 2 } },
  })
  expect({
    code: (await toVtt(project, 'b.ass', '--strict')).code,
    wroteRepaired: project.has('a.vtt'),
    wroteLossy: project.has('b.vtt'),
  }).toEqual({ code: 4, wroteRepaired: false, wroteLossy: false })
  expect((await toVtt(project, 'a.srt')).warnings).toMatchObject([
    { code: 'W_IRREGULAR_TIMING', file: 'a.srt', line: 2 },
  ])
})

test('--encoding and --fps override what would be assumed', async () => {
  const project = createProject({ 'a.sub': iconv.encode('{50}{100}č', 'windows-1250') })
  const { stdout, stderr } = await project.cli([
    'convert',
    'a.sub',
    '--encoding',
    'cp1250',
    '--fps',
    '50',
    '-f',
    'json',
    '-o',
    '-',
  ])
  expect({ output: JSON.parse(stdout), stderr }).toEqual({
    output: { cues: [{ start: 1000, end: 2000, text: 'č' }] },
    stderr: '',
  })
})

test('a file over 50 MiB is refused', async () => {
  const project = createProject({ 'a.srt': SRT })
  truncateSync(project.path('a.srt'), 2 ** 33)
  expect((await toVtt(project, 'a.srt')).error.message).toContain('50 MiB')
})

describe.each(Object.keys(ARCHIVERS))('%s', (kind) => {
  const archive = `in/subs.${kind}`
  const withArchive = async (entries) => createProject({ [archive]: await ARCHIVERS[kind](entries) })

  test('results go beside the archive, in folders only where names clash', async () => {
    const project = await withArchive(
      ['第1話.srt', 'x/b.srt', 'en/c.srt', 'fr/c.srt', 'notes.txt'].map((name) => ({ name, content: SRT })),
    )
    expect(outputsOf(await toVtt(project, archive)).sort()).toEqual([
      'in/b.vtt',
      'in/en/c.vtt',
      'in/fr/c.vtt',
      'in/第1話.vtt',
    ])
    expect(project.texts('in/第1話.vtt')).toEqual(['Hello'])
    expect(await toVtt(project, archive, '--no-extract')).toMatchObject({
      code: 0,
      data: { conversions: [] },
    })
  })

  test('a damaged archive is named', async () => {
    const project = createProject({
      [archive]: 'not an archive, though long enough to be taken for one'.repeat(20),
    })
    expect(await toVtt(project, archive)).toMatchObject({
      code: 1,
      error: { code: 'E_FILE_OPERATION_FAILED', details: { path: archive } },
    })
  })
})

describe.each(['zip', 'tar.gz', 'rar'])('%s', (kind) => {
  const convert = async (entries) => {
    const project = createProject({ [`in/a.${kind}`]: ARCHIVERS[kind](entries) })
    return {
      ...(await toVtt(project, `in/a.${kind}`)),
      files: Object.keys(project.snapshot()).filter((file) => file.endsWith('.vtt')),
    }
  }

  test('links, and entries that leave the folder, are skipped with a warning', async () => {
    const entries = ['../up.srt', '/top.srt', 'ok.srt'].map((name) => ({ name, content: SRT }))
    const { warnings, files } = await convert([
      ...entries,
      { name: 'link.srt', content: 'ok.srt', isLink: true },
    ])
    expect({ warnings: codes(warnings), files }).toEqual({
      warnings: ['W_ENTRY_SKIPPED', 'W_ENTRY_SKIPPED', 'W_ENTRY_SKIPPED'],
      files: ['in/ok.vtt'],
    })
  })

  test('more than 10,000 entries are refused', async () => {
    const { error, files } = await convert(
      Array.from({ length: 10_001 }, (_, index) => ({ name: `${index}.srt` })),
    )
    expect({ message: error.message, files }).toEqual({
      message: expect.stringContaining('10,000 entries'),
      files: [],
    })
  })
})

test.each(['tar.gz', 'rar'])('a %s of more than 1 GiB is refused', async (kind) => {
  const project = createProject({
    [`a.${kind}`]: ARCHIVERS[kind]([
      { name: 'a.srt', content: SRT },
      { name: 'big.bin', size: 2 ** 31 },
    ]),
  })
  expect({
    message: (await toVtt(project, `a.${kind}`)).error.message,
    hasOutput: project.has('a.vtt'),
  }).toEqual({ message: expect.stringContaining('1 GiB'), hasOutput: false })
})

test('a zip entry that holds more than it says is not unpacked', async () => {
  const zip = ARCHIVERS.zip([{ name: 'a.srt', content: SRT + '\n'.repeat(1e6) }])
  zip.writeUInt32LE(100, zip.indexOf('PK\x01\x02', 0, 'latin1') + 24)
  expect((await toVtt(createProject({ 'a.zip': zip }), 'a.zip')).error.code).toBe('E_FILE_OPERATION_FAILED')
})

test("a zip's names in Windows' code page are read, and an encrypted archive is named as such", async () => {
  const name = iconv.encode('第一集 我们的故事.srt', 'GBK').toString('latin1')
  const zip = ARCHIVERS.zip([{ name: 'x'.repeat(name.length), content: SRT }])
    .toString('latin1')
    .replaceAll('x'.repeat(name.length), name)
  const project = createProject({
    'a.zip': Buffer.from(zip, 'latin1'),
    'b.7z': await ARCHIVERS['7z']([{ name: 'b.srt', content: SRT }], '-psecret'),
  })
  expect(outputsOf(await toVtt(project, 'a.zip'))).toEqual(['第一集 我们的故事.vtt'])
  expect((await toVtt(project, 'b.7z')).error.message).toContain('encrypted')
})

test('two formats of one name say how to keep both, and --quiet may follow the command', async () => {
  const project = createProject({
    'a.srt': srt(['One']),
    'a.vtt': 'WEBVTT\n\n00:01.000 --> 00:02.000\nTwo\n',
  })
  const { stderr } = await project.cli(['convert', '.', '-f', 'ass'])
  expect(stderr).toContain(
    'To keep both, do this one alone and give its result another name, as with -o "a-vtt.ass"',
  )
  expect(await project.cli(['convert', 'a.vtt', '-o', 'a-vtt.ass', '--quiet'])).toEqual({
    code: 0,
    stdout: '',
    stderr: '',
  })
})
