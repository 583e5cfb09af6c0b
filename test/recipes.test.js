// The recipes of docs/frameworks.md are files of the projects that `npm run test:frameworks` runs.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from './support/project.js'

const read = (file) => readFileSync(join(ROOT, file), 'utf8')
/** Each block of code, with the file that the comment before it names. */
const BLOCKS = [...read('docs/frameworks.md').matchAll(/^(?:<!-- (\S+) -->\n)?```\w+\n(.*?)^```$/gms)]

test.each(BLOCKS.map(([, file, code]) => [file, code]))('the recipe from %s is that file', (file, code) => {
  expect(code).toBe(read(`test/frameworks/projects/${file}`))
})
