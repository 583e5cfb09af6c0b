import { expect, test } from 'vitest'
import { findProgram } from '../../../scripts/setup.js'
import { srt } from '../../support/cues.js'
import { readEnvelope } from '../../support/envelope.js'
import { CLI, createProject, start } from '../../support/project.js'

const createFolder = () => createProject({ 'a.srt': srt(['Hello']) })

test.each([
  [['--output', 'JSON', 'detect-encoding', 'a.srt'], {}],
  [['--quiet', '--output=json', 'detect-encoding', 'a.srt'], {}],
  [['detect-encoding', 'a.srt', '--json'], {}],
  [['detect-encoding', 'a.srt'], { SUBX_OUTPUT: 'json' }],
  [['detect-encoding', 'a.srt'], { CUESMITH_OUTPUT: 'json', SUBX_OUTPUT: 'text' }],
])('%j with %j prints an envelope and nothing else', async (args, env) => {
  const { code, stdout, stderr } = await createFolder().cli(args, { env })
  const file = {
    path: 'a.srt',
    status: 'ok',
    encoding: 'UTF-8',
    confidence: 1,
    has_bom: false,
    bytes_sampled: 38,
  }
  expect({ code, stderr, envelope: readEnvelope(stdout) }).toEqual({
    code: 0,
    stderr: '',
    envelope: { schema_version: '1.0', command: 'detect-encoding', status: 'ok', data: { files: [file] } },
  })
})

test('the flag beats the variable, and after the command --output is a path', async () => {
  const project = createFolder()
  const { stdout } = await project.cli(
    ['--output', 'text', 'convert', 'a.srt', '-f', 'vtt', '--output', 'json'],
    { env: { SUBX_OUTPUT: 'json' } },
  )
  expect({ stdout, texts: project.texts('json') }).toEqual({
    stdout: '✓ a.srt → json (1 cue)\n',
    texts: ['Hello'],
  })
})

test.each([
  [['--bogus'], '', 'E_ARGUMENT_PARSING', 2],
  [[], '', 'E_ARGUMENT_PARSING', 2],
  [['convert', 'a.srt', '--format', 'doc'], 'convert', 'E_ARGUMENT_PARSING', 2],
  [['convert', '--format', 'vtt'], 'convert', 'E_NO_INPUT_SPECIFIED', 1],
  [['convert', 'a.srt', '-f', 'vtt', '-o', '-'], 'convert', 'E_OUTPUT_MODE_UNSUPPORTED', 1],
  [['convert', 'package.json', '-f', 'vtt'], 'convert', 'E_SUBTITLE_FORMAT', 4],
  [['detect-encoding', 'missing.srt'], 'detect-encoding', 'E_FILE_NOT_FOUND', 1],
  [['config', 'get', 'nothing'], 'config', 'E_CONFIG', 2],
  [['generate-completion', 'bash'], 'generate-completion', 'E_OUTPUT_MODE_UNSUPPORTED', 1],
])('%j fails with an envelope', async (args, command, code, exitCode) => {
  const envelope = await createFolder().json(args)
  expect(envelope).toMatchObject({
    code: exitCode,
    stderr: '',
    command,
    status: 'error',
    error: { code, exit_code: exitCode },
  })
  expect(envelope).not.toHaveProperty('data')
})

test('help has examples and is never an envelope, and typos get a suggestion', async () => {
  const project = createFolder()
  expect(await project.cli(['--json', 'convert', '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Examples:\n  cuesmith convert'),
  })
  expect(await project.cli(['covnert'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean convert?'),
  })
  expect((await project.cli(['convert', '--fromat', 'vtt'])).stderr).toContain('Did you mean --format?')
})

test('colour is for terminals, NO_COLOR turns it off, and a name cannot bring its own', async () => {
  const project = createProject({ 'a\x1b[2J.srt': srt(['Hello']) })
  const convert = async (env) =>
    (await project.cli(['convert', '.', '-f', 'vtt', '--force'], { env: { NO_COLOR: '', ...env } })).stdout
  expect(await convert({ FORCE_COLOR: '1' })).toContain('\x1b[32m✓')
  for (const env of [{}, { FORCE_COLOR: '1', NO_COLOR: '1' }])
    expect(await convert(env)).not.toContain('\x1b')
})

test('bash completes commands, flags and choices', async () => {
  const project = createFolder()
  project.write('completion', (await project.cli(['generate-completion', 'bash'])).stdout)
  const complete = async (...words) => {
    const script =
      '. ./completion; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cuesmith; echo "${COMPREPLY[*]}"'
    return (
      await start(findProgram('bash'), ['-c', script, CLI, 'cuesmith', ...words], { cwd: project.root }).done
    ).stdout.trim()
  }
  expect({
    command: await complete('con'),
    subcommand: await complete('--json', 'cache', 'pr'),
    flag: await complete('convert', 'a', '--form'),
    choice: await complete('convert', '--format', 'v'),
    path: await complete('convert', 'a'),
    provider: await complete('score', '--provider', 'lo'),
    option: await complete('config', 'set', 'engine.fo'),
    value: await complete('config', 'set', 'unit', 's'),
  }).toEqual({
    command: 'convert config',
    subcommand: 'prune',
    flag: '--format',
    choice: 'vtt',
    path: '',
    provider: 'local',
    option: 'engine.formality',
    value: 'sentence',
  })
})
