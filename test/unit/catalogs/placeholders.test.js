import { parse } from '@formatjs/icu-messageformat-parser'
import { expect, test } from 'vitest'
import { formsOfHeader, pluralHeaderFor, qtForms } from '../../../src/catalogs/gettext-plurals.ts'
import { createCatalogs, translateOnce } from '../../support/catalogs.js'

const translateOne = async (text, options) => JSON.parse(await translateOnce('json', { a: text }, options)).a
const swap = (text) => text.replace(/(<1\/>)(.*)(<2\/>)/, '$3$2$1')

test.each([
  ['Hi {name}, at {when, time, short}', 'HI {name}, AT {when, time, short}!'],
  [
    'Hi {{name}} and {{- raw, uppercase}}, see $t(menu.home)',
    'HI {{name}} AND {{- raw, uppercase}}, SEE $t(menu.home)!',
  ],
  ['Hi %{name}, %(count)d of %1$s or %.2f, 100% sure', 'HI %{name}, %(count)d OF %1$s OR %.2f, 100% SURE!'],
  [
    'See <a href="/{{id}}" class="x">the <b>docs</b></a><br/>or <1>this</1>&nbsp;now',
    'SEE <a href="/{{id}}" class="x">THE <b>DOCS</b></a><br/>OR <1>THIS</1>&nbsp;NOW!',
  ],
  ["no cars | {n} cars | see @:common.more{'@'}", "NO CARS | {n} CARS | SEE @:common.more{'@'}!"],
  ['  Mail help@example.com\n\n  or run `make it` ', '  MAIL help@example.com\n\n  OR RUN `make it`! '],
  ["A 😀 brace '{' and {n, number}", "A 😀 BRACE '{' AND {n, number}!"],
])('%j keeps its placeholders', async (source, expected) => {
  expect(await translateOne(source)).toBe(expected)
})

test("an ICU plural gets the language's forms, each as a whole sentence", async () => {
  const source =
    'You have {n, plural, offset:1 =0 {nothing} one {one file} other {# <b>files</b>}} in {place}.'
  const whole = (middle) => `{YOU HAVE ${middle} IN {place}.!}`
  const many = whole('# <b>FILES</b>')
  expect(await translateOne(source, { locale: 'pl' })).toBe(
    `{n, plural, offset:1 =0 ${whole('NOTHING')} one ${whole('ONE FILE')} few ${many} many ${many} other ${many}}`,
  )
  // Croatian's "one" also serves 21, so it needs the number.
  expect(await translateOne(source, { locale: 'hr' })).toContain(`one ${many} few`)
  expect(Object.keys(parse(await translateOne(source, { locale: 'vi' }))[0].options)).toEqual(['=0', 'other'])
})

test('nested, ordinal and several ICU choices keep their meaning', async () => {
  expect(
    await translateOne('{g, select, f {She} other {They}} came {n, selectordinal, one {#st} other {#th}}', {
      locale: 'de',
    }),
  ).toBe('{g, select, f {SHE!} other {THEY!}} CAME {n, selectordinal, other {#TH!}}!')
  expect(
    await translateOne('Room #1: {g, select, other {{n, plural, other {# seats}}}}', { locale: 'vi' }),
  ).toBe("{g, select, other {{n, plural, other {ROOM '#'1: # SEATS!}}}}")
})

test('an apostrophe before a placeholder does not swallow it', async () => {
  const translate = () => "l'<1/> d'ici"
  expect(await translateOne('The {thing} here', { translate })).toBe("l’{thing} d'ici")
  expect(await translateOne('The {n, number} here', { translate })).toBe("l''{n, number} d'ici")
  expect(await translateOne('The {{thing}} here', { translate })).toBe("l'{{thing}} d'ici")
})

test('printf arguments that change places are numbered, or asked for again where they cannot be', async () => {
  expect(await translateOnce('strings', '"a" = "%@ has %d";\n', { translate: swap })).toBe(
    '"a" = "%2$d has %1$@";\n',
  )
  const { project, config } = createCatalogs('po', '#, python-format\nmsgid "%s has %d"\nmsgstr ""\n', {
    translate: (text) => `${swap(text)} fr`,
  })
  expect((await project.failure(config)).message).toContain('must stay in their order')
})

test.each([
  ['python-format', '%(n)d percent', '%(n)d %% fr'],
  ['python-format', '%d percent', '%d %% fr'],
  ['c-format', '5%% or 9 percent', '5%% or 9 %% fr'],
  ['c-format', '5% or 9 percent', '5% or 9 % fr'],
  ['no-c-format', '9 percent', '9 % fr'],
])(
  'in a %s message, the percent sign in %j is written as printf needs it',
  async (flag, source, expected) => {
    const translate = (text) => text.replace('percent', '% fr')
    expect(await translateOnce('po', `#, ${flag}\nmsgid "${source}"\nmsgstr ""\n`, { translate })).toContain(
      `msgstr "${expected}"`,
    )
  },
)

test('an Android string whose percent signs aapt would refuse is marked as no format', async () => {
  const resources = (...texts) =>
    `<resources>\n${texts.map((text, index) => `  <string name="s${index}"${text}</string>\n`).join('')}</resources>\n`
  const range = '>5 percent to 9 percent off'
  const written = ' formatted="false">5 % to 9 % off'
  expect(
    await translateOnce('xml', resources(range, range, '>9 percent off', '>%1$d percent of %2$s'), {
      target: resources('>'),
      translate: (text) => text.replaceAll('percent', '%'),
    }),
  ).toBe(resources(written, written, '>9 % off', '>%1$d %% of %2$s'))
})

test.each([
  ['\n  Ask', '\n  \\@Ask fr'],
  ['<![CDATA[Ask]]>', '<![CDATA[\\@Ask fr]]>'],
])('the Android string %j does not become a reference', async (source, expected) => {
  const catalog = `<resources><string name="a">${source}</string></resources>`
  expect(await translateOnce('xml', catalog, { translate: (text) => `@${text} fr` })).toContain(
    `>${expected}<`,
  )
})

test.each([
  ['km', [[1], [0, 2, 3, 4]]],
  ['hi', [[1], [0, 2, 3, 4]]],
  ['mi', [[1], [2], [0, 3, 4, 5]]],
  ['om', [[0, 1, 2, 3]]],
])("Qt's forms for %s are those that lrelease compiles, and not CLDR's", (locale, samples) => {
  expect(qtForms(locale).map((form) => form.samples)).toEqual(samples)
})

test('a reply that loses or invents a placeholder is never written', async () => {
  for (const reply of ['Salut', 'Salut <1/> {{nom}}']) {
    const { project, config, file } = createCatalogs(
      'json',
      { a: 'Hello {{name}}' },
      { translate: () => reply },
    )
    expect((await project.failure(config)).hint).toContain('write "a" yourself')
    expect(project.has(file)).toBe(false)
  }
})

test('an access key goes on the same letter, the first one, or in brackets', async () => {
  const source =
    '<root><data name="a"><value>&amp;Open...</value></data><data name="b"><value>Q&amp;A</value></data></root>'
  for (const [locale, open, expected] of [
    ['fr', 'Voir tout', 'V&amp;oir tout'],
    ['nl', 'Bekijk', '&amp;Bekijk'],
    ['ja', '開く...', '開く(&amp;O)...'],
  ])
    expect(
      await translateOnce('resx', source, { locale, translate: (text) => (text === 'Q&A' ? text : open) }),
    ).toMatch(new RegExp(`>${expected.replace(/[().]/g, '\\$&')}<[^]*>Q&amp;A<`))
})

test("gettext's rules group numbers as CLDR does, and a header is never run as code", () => {
  for (const locale of 'ar be cs cy de fr ga gd he hi hr is ja lt lv mk mt pl pt ro ru sk sl uk'.split(' ')) {
    const rules = new Intl.PluralRules(locale)
    const groups = formsOfHeader(pluralHeaderFor(locale)).map(({ samples }) =>
      [...new Set(samples.map((n) => rules.select(n)))].join(),
    )
    expect({ locale, groups: groups.toSorted() }).toEqual({
      locale,
      groups: [...new Set(Array.from({ length: 200 }, (_, n) => rules.select(n)))].sort(),
    })
  }
  expect(formsOfHeader('nplurals=2; plural=process.exit(1);')).toBeUndefined()
})
