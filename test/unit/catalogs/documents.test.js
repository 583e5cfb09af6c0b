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
  expect({ sent: await rebuild(), translation: read() }).toEqual({ sent: [], translation: current })
})

test("a person's document is adopted if it is built like its source, and otherwise left alone", async () => {
  const source = paragraphs('# Title', 'One apple', '- Two pears')
  const alike = createCatalogs('md', source, { target: paragraphs('# Titre', 'Une\npomme', '* Deux poires') })
  expect(await alike.rebuild()).toEqual([])
  alike.project.replace(alike.en, 'Two pears', 'Two pears\n- Figs')
  expect({ sent: await alike.rebuild(), translation: alike.read() }).toEqual({
    sent: ['Figs'],
    translation: paragraphs('# Titre', 'Une\npomme', '* Deux poires\n- FIGS!'),
  })

  const other = createCatalogs('md', source, { target: 'Tout autre chose\n' })
  expect(codes((await other.project.build(other.config)).warnings)).toEqual(['W_NOT_ADOPTED'])
  expect({ translation: other.read(), requests: other.engine.calls }).toEqual({
    translation: 'Tout autre chose\n',
    requests: [],
  })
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

test.each([
  [':::tip Some title\nBody.\n:::', ':::tip SOME TITLE!\nBODY.!\n:::'],
  [':::note[Some title]{#id}\nBody.\n:::', ':::note[SOME TITLE!]{#id}\nBODY.!\n:::'],
  [
    '!!! note "Mind"\n    Body.\n\n    More.\n\n??? tip\n\n    Last.',
    '!!! note "MIND!"\n    BODY.!\n\n    MORE.!\n\n??? tip\n\n    LAST.!',
  ],
  [
    'See\n<<< @/snippets/a.js\n\n--8<-- "snippets/b.md"',
    'SEE!\n<<< @/snippets/a.js\n\n--8<-- "snippets/b.md"',
  ],
  [
    'Try\n{% highlight ruby %}\ndef a\n\nend\n{% endhighlight %}',
    'TRY!\n{% highlight ruby %}\ndef a\n\nend\n{% endhighlight %}',
  ],
  ['Term\n: Its meaning', 'TERM!\n: ITS MEANING!'],
  ['Code\n\n```md\n:::tip A title\n```', 'CODE!\n\n```md\n:::tip A title\n```'],
])("a site generator's own lines stay apart from the prose: %j", async (source, translation) => {
  expect(await translateOnce('md', `${source}\n`)).toBe(`${translation}\n`)
})

test.each([
  ['# Hello {props.name}', '# HELLO {props.name}!'],
  ['{props.name} says hello', '{props.name} SAYS HELLO!'],
  ['<Tab onClick={() => a > b}>Inline text</Tab>', '<Tab onClick={() => a > b}>INLINE TEXT</Tab>!'],
])('expressions in MDX stay: %s', async (source, translation) => {
  expect(await translateOnce('mdx', `${source}\n`)).toBe(`${translation}\n`)
})

test.each([
  ['\n\n', ''],
  ['\n', '- '],
])("a person's own paragraph is not taken for a new one of the source's in its place", async (gap, mark) => {
  const join = (...texts) => `${texts.map((text) => mark + text).join(gap)}\n`
  const { project, rebuild, read, en, file } = createCatalogs('md', join('Intro', 'Second'))
  await rebuild()
  project.write(file, join('INTRO!', 'SECOND!', 'Ma note'))
  await rebuild()
  project.write(en, join('Intro', 'Second', 'A warning'))
  expect(await rebuild()).toEqual(['A warning'])
  expect(read()).toBe(join('INTRO!', 'SECOND!', 'A WARNING!', 'Ma note'))
})

test("a person's change to the code follows a renamed document", async () => {
  const catalogs = [{ source: 'en/*.md', target: '[locale]/*.md' }]
  const files = { 'en/a.md': paragraphs('Intro', CODE, 'Middle', CODE) }
  const { project, rebuild } = createCatalogs('md', '', { files, config: { catalogs } })
  await rebuild()
  const edited = project.read('fr/a.md').replaceAll('// add', '// ajouter')
  project.write('fr/a.md', edited)
  await rebuild()
  project.move('en/a.md', 'en/b.md')
  expect({ sent: await rebuild(), translation: project.read('fr/b.md') }).toEqual({
    sent: [],
    translation: edited,
  })
})
