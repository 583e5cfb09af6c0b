import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { EN, FR } from '../../support/translated.js'

async function createSite(respond) {
  const model = await startModel(respond)
  const config = { locales: ['fr'], engine: model.engine, outDir: 'dist', formats: ['vtt', 'srt'] }
  return { model, project: createProject({ [EN]: srt(lines(3)), 'cuesmith.config.json': config }) }
}

test('in text, it says what it did', async () => {
  const { project } = await createSite()
  expect((await project.cli(['build', '--dry-run'])).stdout.replace(/\d+ (?=\w+ tokens)/g, '')).toBe(
    `✓ ${EN}: 3 cues\n○ ${FR}: 3 cues to translate (3 new)\n2 tracks, 1 stale, nothing changed, would take about 1 request (prompt tokens, completion tokens)\n`,
  )
  expect(await project.cli(['build'])).toEqual({
    code: 0,
    stdout: `✓ ${EN}: 3 cues\n✓ ${FR}: 3 cues, 3 translated now\n2 tracks, 1 request (20 prompt tokens, 10 completion tokens), 4 files delivered\n`,
    stderr: '',
  })
  expect(await project.cli(['--quiet', 'build', '--force'])).toEqual({ code: 0, stdout: '', stderr: '' })
})

test('in JSON, it writes one envelope', async () => {
  const { project } = await createSite()
  const envelope = await project.json(['build'])
  expect(envelope).toMatchObject({
    code: 0,
    stderr: '',
    schema_version: '1.0',
    command: 'build',
    status: 'ok',
  })
  expect(envelope.data.usage).toEqual({ requests: 1, prompt_tokens: 20, completion_tokens: 10 })
  expect(envelope.data.tracks[1]).toEqual({
    file: FR,
    locale: 'fr',
    role: 'translation',
    cues: 3,
    translation: { translated: 3, pending: 0, missing: 0, drafts: 0, edited: 0, flagged: 0 },
    deliveries: ['dist/media/talk.fr.vtt', 'dist/media/talk.fr.srt'],
  })
})

test('one failed item fails the command, and the envelope keeps the rest', async () => {
  const { project } = await createSite()
  project.write('bad.srt', 'Dear diary')
  const { code, data, error } = await project.json(['build'])
  expect({ code, data }).toEqual({ code: 4, data: undefined })
  expect(error).toMatchObject({
    category: 'subtitle_format',
    code: 'E_SUBTITLE_FORMAT',
    exit_code: 4,
    details: { path: 'bad.srt', line: 1 },
  })
  expect(error.details.partial_results.tracks).toHaveLength(2)
})

test('a warning is in the envelope, and does not fail the command', async () => {
  const project = createProject({ 'talk.mp4': readVideo(), 'talk.en.srt': LATE_SRT })
  expect(await project.json(['build'], { env: { PATH: '/nonexistent' } })).toMatchObject({
    code: 0,
    warnings: [{ code: 'W_SYNC_DUE', message: expect.stringContaining('apt install ffmpeg') }],
  })
})

test('--frozen passes in silence once all is built', async () => {
  const { project } = await createSite()
  await project.build()
  expect(await project.cli(['build', '--frozen'])).toMatchObject({ code: 0, stderr: '' })
})

test('--frozen fails naming what is stale', async () => {
  const { project, model } = await createSite()
  expect(await project.cli(['build', '--frozen'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${FR}: 3 cues to translate`),
  })
  expect(model.requests).toEqual([])
})

test('--discard-edits takes a file and a line, and refuses a file that is no translation', async () => {
  const { project } = await createSite()
  await project.build()
  project.replace(FR, 'tr: Line number 2', 'Corrigé')
  await project.cli(['build', '--discard-edits', 'talk.fr.srt:7'], { cwd: project.path('media') })
  expect(project.texts(FR)).toEqual(lines(3, 'tr: Line'))
  expect((await project.cli(['build', '--discard-edits', EN])).code).toBe(2)
})

test('--shard builds one part, counted from 1', async () => {
  const { project, model } = await createSite()
  project.write('media/other.en.srt', srt(['Other']))
  expect((await project.json(['build', '--shard', '1/2'])).code).toBe(0)
  expect(model.takeSent()).toEqual(['Other'])
  expect((await project.cli(['build', '--shard', '0/3'])).code).toBe(2)
})

test('Ctrl-C stops it cleanly', async () => {
  const { project, model } = await createSite(() => createGate())
  const { child, done } = project.startCli(['build', '--json'])
  await expect.poll(() => model.requests.length).toBe(1)
  child.kill('SIGINT')
  const { code, stdout, stderr } = await done
  expect({ code, errorCode: JSON.parse(stdout).error.code, stderr }).toEqual({
    code: 130,
    errorCode: 'E_INTERRUPTED',
    stderr: '',
  })
})

// In a real process, because Vitest would import an .mjs file with its own loader and not with Node's.
test.each([
  [
    'ts',
    "import { defineConfig } from 'cuesmith'\nconst outDir: string = 'out'\nexport default defineConfig({ outDir })",
  ],
  ['mts', "export default { outDir: 'out' } as object"],
  ['js', "module.exports = { outDir: 'out' }"],
  ['mjs', 'export default async ({ env }) => ({ outDir: env.FOLDER })'],
  ['json', '\ufeff{ "outDir": "out" }'],
])('cuesmith.config.%s is found from a subfolder', async (extension, content) => {
  const project = createProject({
    [`cuesmith.config.${extension}`]: content,
    '.env': 'FOLDER="out"\r\n',
    'a/talk.srt': srt(['Hello']),
  })
  expect(await project.cli(['build'], { cwd: project.path('a') })).toMatchObject({ code: 0, stderr: '' })
  expect(project.has('out/a/talk.en.vtt')).toBe(true)
})
