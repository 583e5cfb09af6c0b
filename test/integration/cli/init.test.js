import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { asRepository, linkCli } from '../../support/repository.js'
import { EN, RECORD } from '../../support/translated.js'

function createSite(files) {
  const project = asRepository(createProject({ [EN]: srt(['One']), '.gitignore': 'node_modules', ...files }))
  project.initGit()
  return project
}

async function initTwice(project, ...flags) {
  const first = await project.json(['init', '--yes', ...flags])
  const before = project.snapshot()
  const second = await project.json(['init', '--yes', ...flags])
  expect({ written: second.data.written, files: project.snapshot() }).toEqual({ written: [], files: before })
  expect(codes(second.warnings ?? [])).toEqual(flags.includes('--locales') ? ['W_CONFIG'] : [])
  return first.data
}

test('it finds the bundler and the package manager, writes what is needed, and then changes nothing', async () => {
  const manifest =
    '{\n    "scripts": { "prepare": "tsc" },\n    "devDependencies": { "cuesmith": "*", "rollup": "*" }\n}\n'
  const project = createSite({
    'package.json': manifest,
    'pnpm-lock.yaml': '',
    'vite.config.ts': '',
    'tsconfig.json': {},
    'src/main.ts': '',
  })
  const data = await initTwice(project, '--locales', 'Spanish,fr', '--provider', 'groq', '--model', "it's")
  expect(data).toMatchObject({
    bundler: 'vite',
    package_manager: 'pnpm',
    written: ['cuesmith.config.ts', 'src/cuesmith-env.d.ts', '.husky/pre-commit', 'package.json'],
  })
  expect(data.next_steps.join()).toMatch(
    /pnpm install.*vite\.config\.ts:\n.*'cuesmith\/vite'[^]*GROQ_API_KEY/,
  )
  expect((await project.json(['config', 'list'])).data.config).toMatchObject({
    include: ['media/**'],
    locales: ['es', 'fr'],
    engine: { model: "it's" },
  })
  expect(project.read('package.json')).toMatch(/^ {8}"prepare": "tsc && husky"[^]*"husky": "\^9/m)
  expect(project.git('config', 'core.hooksPath')).toBe('.husky/_\n')
})

test('it asks, asks again after a wrong answer, and takes its suggestion for none', async () => {
  const project = createSite({ 'media/talk.de.srt': srt(['Eins']) })
  const { stdout } = await project.cli(['init'], { input: '\nElvish\nde, es\napertium\n\nno\n' })
  expect(stdout).toMatch(/written in\? \(en\)[^]*commas\? \(de\)[^]*no known language/)
  expect(project.read('cuesmith.config.mjs')).toContain(
    "locales: ['de', 'es'],\n  engine: { provider: 'apertium' },\n  outDir: 'dist/subtitles',",
  )
  expect(project.has('.husky')).toBe(false)
})

const HOOK = 'PATH=\\"node_modules/.bin:$PATH\\" cuesmith hook'
test.each([
  ['.husky/pre-commit', 'npx lint-staged\nexit 0\n', 'npx lint-staged\ncuesmith hook\nexit 0\n'],
  [
    'lefthook.yml',
    'pre-push:\n  commands: {}',
    `pre-push:\n  commands: {}\npre-commit:\n  commands:\n    cuesmith:\n      run: "${HOOK}"\n`,
  ],
  [
    'lefthook.yml',
    'pre-commit:\n  parallel: true\n  jobs:\n  - run: x\n',
    `pre-commit:\n  parallel: true\n  jobs:\n  - name: cuesmith\n    run: "${HOOK}"\n  - run: x\n`,
  ],
  [
    'package.json',
    '{"simple-git-hooks":{"pre-commit":"lint"}}',
    expect.stringContaining(`"lint && ${HOOK}"`),
  ],
  [
    '.pre-commit-config.yaml',
    'repos:\n  - repo: x\n',
    expect.stringMatching(
      /^repos:\n {2}- repo: local\n {4}hooks:\n[^]*cuesmith hook --check[^]*\n {2}- repo: x\n$/,
    ),
  ],
])('the hook joins the manager that has %s (%#)', async (file, before, after) => {
  const project = createSite({ [file]: before })
  await initTwice(project)
  expect({ content: project.read(file), hasHusky: project.has('.husky') }).toEqual({
    content: after,
    hasHusky: file.startsWith('.husky'),
  })
})

test("git's own hooks are not turned off, and an existing one still decides", async () => {
  const model = await startModel()
  const project = createSite()
  linkCli(project)
  project.write('.git/hooks/pre-commit', '#!/bin/sh\ntest -f allowed\n')
  await initTwice(project, '--locales', 'fr', '--base-url', model.baseUrl, '--model', 'm')
  project.git('add', '-A')
  expect((await project.commitWithHook()).code).toBe(1)
  project.write('allowed', '')
  await project.commitWithHook()
  expect({ isRecordTracked: project.tracked().includes(RECORD), hasHusky: project.has('.husky') }).toEqual({
    isRecordTracked: true,
    hasHusky: false,
  })
})

test.each([
  ['next-intl', ['messages/en.json', 'messages/de.json'], 'messages/en.json', 'messages/[locale].json'],
  [
    'react-i18next',
    ['public/locales/en/common.json', 'public/locales/en/nav.json', 'public/locales/de/common.json'],
    'public/locales/en/*.json',
    'public/locales/[locale]/*.json',
  ],
  [
    'vue-i18n',
    ['src/i18n/locales/en.yaml', 'src/i18n/locales/de.yaml'],
    'src/i18n/locales/en.yaml',
    'src/i18n/locales/[locale].yaml',
  ],
])('init finds the messages of %s', async (library, files, source, target) => {
  const project = createProject({
    'package.json': { dependencies: { [library]: '*' } },
    ...Object.fromEntries(files.map((file) => [file, '{}'])),
  })
  await project.cli(['init', '--yes', '--no-hook'])
  expect(project.read('cuesmith.config.mjs').replace(/\s+/g, ' ')).toContain(
    `locales: ['de'], catalogs: [{ source: '${source}', target: '${target}' }]`,
  )
})
