import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from 'vitest'
import { OPTION_NAMES } from '../src/project/config/schema.ts'
import { listWarningCodes } from './compatibility/describe-api.js'
import { ROOT } from './support/project.js'

const read = (file) => readFileSync(join(ROOT, file), 'utf8')
const inDocs = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)
const PAGES = ['README.md', ...inDocs.filter((file) => file.endsWith('.md'))]

test('the docs explain every warning code, and no other', () => {
  const named = PAGES.flatMap((page) => read(page).match(/\bW_[A-Z_]+\b/g) ?? [])
  expect([...new Set(named)].sort()).toEqual(listWarningCodes())
})

test('the docs list every option', () => {
  expect(OPTION_NAMES.filter((name) => !read('docs/configuration.md').includes(`\`${name}\``))).toEqual([])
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
