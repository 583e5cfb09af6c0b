import MarkdownIt from 'markdown-it'
import { expect, test } from 'vitest'
import { createCatalogs, translateOnce } from '../../support/catalogs.js'
import { codes } from '../../support/project.js'

const paragraphs = (...list) => `${list.join('\n\n')}\n`
const CODE = '```js\n// add\nsum(1)\n```'

test('Markdown keeps its code, links, structure and front-matter keys', async () => {
  const source = paragraphs(
    '---\ntitle: Getting started\nslug: getting-started\n---',
    '# Set *it* up {#setup}',
    'Run `npm i` and read [the docs](https://example.com/a_b "Docs"), [more] or\n<https://example.com>. ![A cat](cat.png)',
    CODE,
    '> [!NOTE]\n> Wrapped\n> line',
    '- [ ] First\n  1. Press <kbd>Enter</kbd>',
    '| Name | Size |\n|---|--:|\n| Big one | 12 |',
    ':::tip\nTake care\n:::',
    '[more]: https://example.com/more',
  )
  expect(await translateOnce('md', source)).toBe(
    paragraphs(
      '---\ntitle: GETTING STARTED!\nslug: getting-started\n---',
      '# SET *IT* UP! {#setup}',
      'RUN `npm i` AND READ [THE DOCS](https://example.com/a_b "Docs"), [MORE][more] OR <https://example.com>. ![A CAT](cat.png)!',
      CODE,
      '> [!NOTE]\n> WRAPPED LINE!',
      '- [ ] FIRST!\n  1. PRESS <kbd>Enter</kbd>!',
      '| NAME! | SIZE! |\n|---|--:|\n| BIG ONE! | 12 |',
      ':::tip\nTAKE CARE!\n:::',
      '[more]: https://example.com/more',
    ),
  )
})

test("a reply's words never become markup", async () => {
  const reply = '1. a *b* <script> [c](d) | {e e}: f'
  const text = await translateOnce('md', paragraphs('---\ntitle: Title\n---', 'Words', '| Cell |\n|---|'), {
    translate: () => reply,
  })
  const shown = reply.replace('<script>', '&lt;script&gt;')
  expect(text).toContain(`title: "${reply}"`)
  expect(new MarkdownIt({ html: true }).render(text.replace(/^---[^]*?---/, ''))).toMatch(
    new RegExp(`^<p>(.*)</p>[^]*<th>\\1</th>`),
  )
  expect(new MarkdownIt({ html: true }).render(text)).toContain(`<p>${shown}</p>`)
})

test('MDX keeps its imports, expressions and components', async () => {
  const source = paragraphs(
    "import { Tabs } from './tabs'",
    'export const name = "Ann"',
    '<Tabs label="x">\n  Hello {name}, see <Link to="/a">this</Link>\n</Tabs>',
    '{/* note */}',
  )
  expect(await translateOnce('mdx', source)).toBe(
    source.replace('Hello', 'HELLO').replace('see', 'SEE').replace('this</Link>', 'THIS</Link>!'),
  )
})

test('a changed, added or moved paragraph costs only itself, and wrapping and code cost nothing', async () => {
  const { project, en, rebuild, read } = createCatalogs(
    'md',
    paragraphs('# Title', 'First words here', CODE, 'Second words here', 'Third one'),
  )
  await rebuild()
  project.write(
    en,
    paragraphs(
      '# Title',
      'Third one',
      'First words\nhere',
      CODE.replace('1', '2'),
      'Second words there',
      'Brand new',
    ),
  )
  expect(await rebuild()).toEqual(['Second words there', 'Brand new'])
  expect(read()).toBe(
    paragraphs(
      '# TITLE!',
      'THIRD ONE!',
      'FIRST WORDS HERE!',
      CODE.replace('1', '2'),
      'SECOND WORDS THERE!',
      'BRAND NEW!',
    ),
  )
})

test('what a person corrected, added, removed or did to the code outlives other changes', async () => {
  const { project, config, en, file, rebuild, read } = createCatalogs(
    'md',
    paragraphs('One apple', CODE, 'Two pears', 'Three plums', 'Four figs', 'Five limes'),
  )
  await rebuild()
  const theirs = [
    'Une pomme',
    CODE.replace('add', 'somme'),
    'TWO PEARS!',
    'Note du traducteur',
    'THREE PLUMS!',
    'FIVE LIMES!',
  ]
  project.write(file, paragraphs(...theirs))
  expect(codes((await project.build(config)).warnings)).toEqual(['W_PARAGRAPH_REMOVED'])
  project.replace(en, 'Five limes', 'Five limes\n\nSix dates')
  project.remove(file)
  await rebuild({ force: true })
  expect(read()).toBe(paragraphs(...theirs, 'SIX DATES!'))

  project.replace(en, 'sum(1)', 'sum(2)')
  expect((await project.build(config)).warnings[0].message).toMatch(/Review .*somme/)
  expect(read()).toContain('sum(2)')
})

test('an older translation from git is no edit', async () => {
  const { project, en, file, rebuild, read } = createCatalogs(
    'md',
    paragraphs('One apple', 'Two pears', 'Three plums'),
  )
  await rebuild()
  const old = read()
  project.write(en, paragraphs('One apple', 'Two ripe pears', 'Some figs'.repeat(2), 'More dates'))
  await rebuild()
  const current = read()
  project.write(file, old)
  expect([await rebuild(), read()]).toEqual([[], current])
})

test("a person's document is adopted if it is built like its source, and otherwise left alone", async () => {
  const source = paragraphs('# Title', 'One apple', '- Two pears')
  const alike = createCatalogs('md', source, { target: paragraphs('# Titre', 'Une\npomme', '* Deux poires') })
  expect(await alike.rebuild()).toEqual([])
  alike.project.replace(alike.en, 'Two pears', 'Two pears\n- Figs')
  expect([await alike.rebuild(), alike.read()]).toEqual([
    ['Figs'],
    paragraphs('# Titre', 'Une\npomme', '* Deux poires\n- FIGS!'),
  ])

  const other = createCatalogs('md', source, { target: 'Tout autre chose\n' })
  expect(codes((await other.project.build(other.config)).warnings)).toEqual(['W_NOT_ADOPTED'])
  expect([other.read(), other.engine.calls]).toEqual(['Tout autre chose\n', []])
})

test('plain text keeps its lines, and joins those that were wrapped', async () => {
  const wrapped = 'The sea climbs the beach twice a day, and then it turns around\r\nand goes away.'
  expect(await translateOnce('txt', `Title\r\n=====\r\n\r\n  ${wrapped}\r\n- An item\r\n`)).toBe(
    `TITLE!\r\n=====\r\n\r\n  ${wrapped.replace('\r\n', ' ').toUpperCase()}!\r\n- AN ITEM!\r\n`,
  )
})

test('a line of any length goes in pieces, and a change to it costs one', async () => {
  const source = Array.from({ length: 2000 }, (_, index) => `Sentence number ${index} is here.`).join(' ')
  const { project, en, rebuild, read } = createCatalogs('txt', source, {
    translate: (text) => text.replaceAll('here', 'ici'),
  })
  expect(Math.max(...(await rebuild()).map(({ length }) => length))).toBeLessThan(1600)
  expect(read()).toBe(source.replaceAll('here', 'ici'))
  project.replace(en, 'number 1000 ', 'no. 1000 ')
  expect((await rebuild()).join(' ').length).toBeLessThan(1600)
})
