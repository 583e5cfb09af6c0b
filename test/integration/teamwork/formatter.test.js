// A Markdown formatter runs over a source and its translation. oxfmt formats as Prettier does.
import { format } from 'oxfmt'
import { expect, test } from 'vitest'
import { canonicalInline } from '../../../src/catalogs/formats/markdown-canonical.ts'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const PAGE = `---
title: 'The tides'
---

A *short* guide
===============

The sea is __never__ still, and ***always*** moves: 2 * 3 is _six and \`a*b*c\` is code.

* Read the [tables](https://example.com/a_b_ 'All tables')  first.
* Ask the *harbour
  master* next.

| Tide | Height |
|-|-|
| *High* | Four metres |

***

Thanks for *reading*.
`

async function createPage() {
  const project = createProject({ 'en.md': PAGE, '.gitignore': 'node_modules\n' })
  const engine = createEngine((text) => `Voilà ${text}`)
  const config = { locales: ['fr'], engine, catalogs: [{ source: 'en.md', target: '[locale].md' }] }
  async function build(options) {
    const { warnings, catalogs } = await project.build(config, options)
    return { sent: engine.takeSent(), warnings: codes(warnings), edited: catalogs[0].translation.edited }
  }
  const { sent } = await build()
  project.replace('fr.md', 'Voilà Thanks for *reading*.', 'Merci de *votre* lecture.')
  await build()
  project.commit()
  async function runFormatter(file, options) {
    const { code } = await format(file, project.read(file), options)
    expect(code).not.toBe(project.read(file))
    project.write(file, code)
  }
  return { project, build, runFormatter, paragraphs: sent.length }
}

test.for([
  [['en.md'], {}],
  [['fr.md'], {}],
  [['en.md', 'fr.md'], {}],
  [['en.md', 'fr.md'], { proseWrap: 'always', printWidth: 30 }],
])('formatting %j with %j costs nothing and rewords nothing', async ([files, options]) => {
  const { project, build, runFormatter, paragraphs } = await createPage()
  for (const file of files) await runFormatter(file, options)
  const formatted = project.read('fr.md')
  expect(await build()).toEqual({ sent: [], warnings: [], edited: 1 })
  expect(project.read('fr.md')).toMatch(/Merci de [*_]votre[*_] lecture/)
  // Left to itself, the translation follows the source's new markers of lists and headings.
  expect(project.read('fr.md') === formatted).toBe(files.includes('fr.md'))
  expect((await build({ force: true })).sent).toHaveLength(paragraphs - 1)
})

test('a formatted table follows a later change of its source without a flag', async () => {
  const { project, build, runFormatter } = await createPage()
  for (const file of ['en.md', 'fr.md']) await runFormatter(file)
  await build()
  project.replace('en.md', 'Four metres', 'Four metres and a half at the equinox')
  await runFormatter('en.md')
  expect(await build()).toEqual({ sent: ['Four metres and a half at the equinox'], warnings: [], edited: 1 })
})

test.for([
  ['*x*', '**x**'],
  ['*x*', '\\*x\\*'],
  ['*x*', 'x'],
  ['`*x*`', '`_x_`'],
  ['`a  b`', '`a b`'],
  ['snake_case_name', 'snake*case*name'],
  ['[a](/_x_/)', '[a](/*x*/)'],
])('%s is not the same Markdown as %s', ([one, other]) => {
  expect(canonicalInline(one)).not.toBe(canonicalInline(other))
})
