import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from 'vitest'
import { createProgram } from '../integrations/cli/program.ts'
import manifest from '../package.json' with { type: 'json' }
import { ERRORS, FINDING_ERRORS, WARNINGS } from '../scripts/docs/code-table.js'
import { REFERENCE_PAGES, renderPage } from '../scripts/docs/pages.js'
import { OPTION_NAMES } from '../src/project/config/schema.ts'
import { ROOT } from './support/project.js'

const read = (file) => readFileSync(join(ROOT, file), 'utf8')
const list = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`)
const codesIn = (files) =>
  [...new Set(files.flatMap((file) => read(file).match(/\b[EW]_[A-Z_]+\b/g) ?? []))].map(String).sort()

const MANUAL = list('docs', /\.md$/)
const PAGES = ['README.md', ...MANUAL, 'playground/README.md', 'playground/next/README.md']
const SOURCE_CODES = codesIn(['src', 'integrations'].flatMap((folder) => list(folder, /\.tsx?$/)))

test.each(REFERENCE_PAGES)('%s is up to date ("npm run docs" writes it)', async (page) => {
  expect(read(page)).toBe(await renderPage(page))
})

test('the table of codes has every code of the source once, and no other', () => {
  const listed = [ERRORS, FINDING_ERRORS, ...Object.values(WARNINGS)].flatMap(Object.keys)
  expect(listed.sort()).toEqual(SOURCE_CODES)
})

test('the docs explain every error and warning code, and no other', () => {
  expect(codesIn(PAGES)).toEqual(SOURCE_CODES)
})

test('the docs list every option', () => {
  expect(OPTION_NAMES.filter((name) => !read('docs/configuration.md').includes(`\`${name}\``))).toEqual([])
})

test('the README links to every page', () => {
  expect(MANUAL.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([])
})

test('the docs give one install command, for the current version', () => {
  const commands = PAGES.flatMap((page) => read(page).match(/npm install [^\n`#]*cuesmith[^\s`]*/g) ?? [])
  expect([...new Set(commands)]).toEqual([`npm install --save-dev ./cuesmith-${manifest.version}.tgz`])
})

test('the command line accepts every example in the docs', async () => {
  const examples = PAGES.flatMap((page) =>
    [...read(page).matchAll(/^```(?:sh|console)\n(.*?)^```/gms)].flatMap(([, block]) =>
      // The arguments end at a comment, a redirection or the next command.
      [...block.matchAll(/^(?:\$ )?(?:npx )?cuesmith ([^#<>&|\n]+)/gm)].map(([, args]) => args),
    ),
  )
  const refused = []
  for (const example of examples) {
    const args = example.match(/"[^"]*"|\S+/g).map((arg) => arg.replaceAll('"', ''))
    // The program only parses: its second argument would run the command. `--json` is read before it.
    await createProgram(true, async () => {})
      .parseAsync(
        args.filter((arg) => arg !== '--json'),
        { from: 'user' },
      )
      .catch(({ message }) => refused.push(`${example}: ${message}`))
  }
  expect(examples).not.toEqual([])
  expect(refused).toEqual([])
})

test('every link in the docs leads to a file and a heading', () => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`[^`\n]*`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, path, anchor]) => {
        const file = path ? posix.join(posix.dirname(page), path) : page
        return !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`),
  )
  expect(broken).toEqual([])
})
