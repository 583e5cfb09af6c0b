import { expect, test } from 'vitest'
import { createCatalogs, translateOnce } from '../../support/catalogs.js'

test('paths, file names and the names of icons are copied, and words under the same keys are not', async () => {
  const copied = {
    href: '/tables/north',
    photo: 'img/quay.jpg',
    icon: 'anchor',
    backIcon: 'ArrowLeft',
    slug: 'tide-tables',
    tint: '#0af',
    card: { icon: 'Anchor', iconLeft: 'chevron-left', className: 'flex text-lg', to: '/week' },
    icons: { next: 'arrow-right' },
    accepts: 'image/png',
  }
  const source = {
    ...copied,
    form: { icon: 'Icon', url: 'url', link: 'Copy link', label: 'sign-in' },
    period: '/month',
    rule: ':Attribute is :SIZE long',
  }
  expect(JSON.parse(await translateOnce('json', source))).toEqual({
    ...copied,
    form: { icon: 'ICON!', url: 'URL!', link: 'COPY LINK!', label: 'SIGN-IN!' },
    period: '/MONTH!',
    rule: ':Attribute IS :SIZE LONG!',
  })
})

const variants = (one, other) => [
  {
    declarations: ['input n', 'local p = n: plural'],
    selectors: ['p'],
    match: { 'p=one': one, 'p=other': other },
  },
]

test.for([
  ['Angular', (text) => ({ locale: 'en-GB', translations: { 42: text('Cast off') } })],
  [
    'Lingui',
    (text) => ({
      k: {
        translation: text('Cast off'),
        message: 'Cast off',
        comments: ['A button'],
        origin: [['the deck', 4]],
      },
    }),
  ],
  ['Paraglide', (text) => ({ boats: variants(text('One boat'), text('Many boats')) })],
  [
    'FormatJS',
    (text) => ({ k: { id: 'cast off', defaultMessage: text('Cast off'), description: 'A button' } }),
  ],
  [
    'a browser extension',
    (text) => ({
      k: { message: text('Cast off'), description: 'A button', placeholders: { who: { example: 'Ann' } } },
    }),
  ],
  [
    'an app with such keys of its own',
    (text) => ({
      k: { message: text('Message'), translation: text('Translation') },
      e: { message: text('Lost'), description: text('Go back') },
    }),
  ],
])('of the fields of %s, only messages are sent', async ([, write]) => {
  const translated = await translateOnce(
    'json',
    write((text) => text),
  )
  expect(JSON.parse(translated)).toEqual(write((text) => `${text.toUpperCase()}!`))
})

test("Lingui's empty source translation stands for its message", async () => {
  const source = { k: { translation: '', message: 'Cast off', origin: [['deck.js', 4]] } }
  expect(JSON.parse(await translateOnce('json', source)).k.translation).toBe('CAST OFF!')
})

test('a key named like a plural form, beside a plural and other keys, is a key of its own', async () => {
  const tree = (root, [one, other, only]) =>
    `${root}:\n  list:\n    boat:\n      one: ${one}\n      other: ${other}\n    one: ${only}\n`
  const target = tree('de', ['Boot', 'Boote', 'Das einzige Boot'])
  const { project, config, read } = createCatalogs(
    'yml',
    `${tree('en', ['boat', 'boats', 'The only boat'])}    last: The end\n`,
    { locale: 'de', target },
  )
  const { warnings } = await project.build(config)
  expect({ warnings, text: read() }).toEqual({ warnings: [], text: `${target}    last: THE END!\n` })
})
