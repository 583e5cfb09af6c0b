import { readFileSync } from 'node:fs'
import { po } from 'gettext-parser'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { serializeScalar } from '../../../src/catalogs/formats/yaml-scalar.ts'
import { createCatalogs, translateOnce } from '../../support/catalogs.js'

const lines = (...list) => `${list.join('\n')}\n`

describe('JSON', () => {
  test('new keys land in source order, and all else stays', async () => {
    const source = {
      first: 'One',
      nav: { home: 'Home', about: 'About' },
      tags: ['Red', 'Blue'],
      codes: { 401: 'Denied' },
      'a.b': 'Flat',
      size: 3,
      last: 'End',
    }
    const target = lines(
      '{',
      '\t// ours',
      '\t"nav": { "about":"\\u00c0 propos" }, // inline',
      '\t"tags": ["Rouge"],',
      '\t"old": "Vieux"',
      '}',
    )
    expect(await translateOnce('json', source, { target: target.replaceAll('\n', '\r\n') })).toBe(
      lines(
        '{',
        '\t"first": "ONE!",',
        '\t// ours',
        '\t"nav": { "home": "HOME!", "about":"\\u00c0 propos" }, // inline',
        '\t"tags": ["Rouge", "BLUE!"],',
        '\t"codes": {',
        '\t\t"401": "DENIED!"',
        '\t},',
        '\t"a.b": "FLAT!",',
        '\t"size": 3,',
        '\t"last": "END!",',
        '\t"old": "Vieux"',
        '}',
      ).replaceAll('\n', '\r\n'),
    )
  })

  test('a new file has the layout of its source, and keys are never taken for code', async () => {
    const source = lines(
      '{',
      '    "__proto__": {',
      '        "constructor": "Text"',
      '    },',
      '    "empty": "",',
      '    "none": null,',
      '    "list": [],',
      '    "url": "https://example.com/a"',
      '}',
    )
    expect(await translateOnce('json', source)).toBe(source.replace('Text', 'TEXT!'))
  })

  test("empty and null values are gaps, and i18next's plurals get the language's forms", async () => {
    const source = {
      a: 'A cat',
      b: 'A dog',
      file: 'Files',
      file_one: 'One file',
      file_other: '{{count}} files',
      gender_other: 'Other',
      place_ordinal_one: '{{count}}st',
      place_ordinal_other: '{{count}}th',
    }
    const target = { a: '', b: null, file_few: 'mine' }
    expect(Object.entries(JSON.parse(await translateOnce('json', source, { target, locale: 'pl' })))).toEqual(
      Object.entries({
        a: 'A CAT!',
        b: 'A DOG!',
        file: 'FILES!',
        file_one: 'ONE FILE!',
        file_few: 'mine',
        file_many: '{{count}} FILES!',
        file_other: '{{count}} FILES!',
        gender_other: 'OTHER!',
        place_ordinal_other: '{{count}}TH!',
      }),
    )
  })

  test('a key that has become a branch makes way, and its words stay in the record', async () => {
    const { project, config, read, record } = createCatalogs(
      'json',
      { menu: { title: 'Menu' } },
      { target: { menu: 'Carte' } },
    )
    expect((await project.build(config)).warnings.map(({ code }) => code)).toEqual(['W_KEY_REPLACED'])
    expect({ translation: JSON.parse(read()), record: project.read(record) }).toEqual({
      translation: { menu: { title: 'MENU!' } },
      record: expect.stringContaining('Carte'),
    })
  })
})

describe('YAML', () => {
  test("Rails' root is the language's own, and its settings are not translated", async () => {
    const source = lines(
      'en:',
      '  date:',
      '    order:',
      '    - year',
      '    formats: { short: "%b %d" }',
      '  "yes": "Yes"',
      '  kind: :symbol',
      '  files:',
      '    zero: No files',
      '    one: One file',
      "    other: '%{count} files'",
      '  note: |',
      '    Line one',
      '    Line two',
    )
    const text = await translateOnce('yml', source, {
      locale: 'no',
      translate: (words) => (words === 'Yes' ? 'no' : `a: ${words}`),
    })
    expect(text).toMatch(/^"no":\n/)
    expect(load(text)).toEqual({
      no: {
        date: { order: ['year'], formats: { short: '%b %d' } },
        yes: 'no',
        kind: ':symbol',
        files: { zero: 'a: No files', one: 'a: One file', other: 'a: %{count} files' },
        note: 'a: Line one\nLine two\n',
      },
    })
  })

  test.each([
    ['1,5', '"1,5"'],
    ['oN', '"oN"'],
    ['a\x85b\x7f', '"a\\u0085b\\u007f"'],
    ['5 km', '5 km'],
  ])('%j is written so that Ruby reads it as that text', (text, written) => {
    expect(serializeScalar(text, 'PLAIN')).toBe(written)
  })

  test('a new key goes below a merge, which in Ruby would override it', async () => {
    const source = lines('base: &b', '  a: Open', '  x: Exit', 'menu:', '  x: Leave', '  <<: *b')
    const target = lines('base: &b', '  a: Ouvrir', 'menu:', '  <<: *b')
    expect(await translateOnce('yml', source, { target })).toBe(
      lines('base: &b', '  a: Ouvrir', '  x: EXIT!', 'menu:', '  <<: *b', '  x: LEAVE!'),
    )
  })

  test('an extra key that an alias refers to is not removed', async () => {
    const target = lines('old: &o Vieux', 'a: *o')
    const { project, config, read } = createCatalogs('yml', 'a: Old\n', { target })
    const { hint } = await project.failure(config, { removeExtra: true })
    expect({ hint, translation: read() }).toEqual({
      hint: expect.stringContaining('an alias may still refer'),
      translation: target,
    })
  })

  test('comments, quoting, anchors and shapes stay', async () => {
    const source = lines(
      'en:',
      '  base: &base',
      '    a: First',
      '    b: Second',
      '  copy: *base',
      '  gap: Gap',
      '  list:',
      '    - name: Ann',
      '      role: Lead',
      '  n:',
      '    one: One',
      '    other: Many',
      '  group:',
      '    z: Last',
    )
    const target = lines(
      '# head',
      'fr:',
      '  base: &base',
      '    # about b',
      "    b: 'Deux' # tail",
      '  copy: *base',
      '  gap: # todo',
      '  list:',
      '    - role: Chef',
      '  n: Plusieurs',
      '  group:',
    )
    expect(await translateOnce('yml', source, { target })).toBe(
      lines(
        '# head',
        'fr:',
        '  base: &base',
        '    a: FIRST!',
        '    # about b',
        "    b: 'Deux' # tail",
        '  copy: *base',
        '  gap: "GAP!" # todo',
        '  list:',
        '    - name: ANN!',
        '      role: Chef',
        '  n: Plusieurs',
        '  group:',
        '    z: LAST!',
      ),
    )
  })
})

describe('PO', () => {
  const template = lines(
    'msgid ""',
    'msgstr ""',
    '"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\\n"',
    '',
    '#. A button',
    '#: app.c:1',
    'msgctxt "verb"',
    'msgid "_Open"',
    'msgstr ""',
    '',
    '#, c-format',
    'msgid "One file"',
    'msgid_plural "%d files"',
    'msgstr[0] ""',
    'msgstr[1] ""',
    '',
    'msgid "Say \\"hi\\"\\n"',
    'msgstr ""',
  )

  test("a new file has the language's plural rule, and comments go along as context", async () => {
    const { engine, project, config, read } = createCatalogs('po', template, { locale: 'cs' })
    await project.build(config)
    const { headers, translations } = po.parse(read(), { validation: true })
    expect(headers).toMatchObject({ Language: 'cs', 'Plural-Forms': expect.stringMatching(/^nplurals=3/) })
    expect(
      [translations.verb._Open, translations['']['One file'], translations['']['Say "hi"\n']].map(
        ({ msgstr }) => msgstr,
      ),
    ).toEqual([['_OPEN!'], ['ONE FILE!', '%d FILES!', '%d FILES!'], ['SAY "HI"!\n']])
    expect(engine.calls[0].notes.slice(0, 3)).toEqual([
      'verb; A button',
      'plural form for 1',
      'plural form for 2, 3, 4; <1/> is %d',
    ])
  })

  test('only fuzzy and empty entries change, in the encoding that the header states', async () => {
    const head = lines(
      'msgid ""',
      'msgstr ""',
      '"Content-Type: text/plain; charset=ISO-8859-1\\n"',
      '"Plural-Forms: nplurals=2; plural=n>1;\\n"',
      '',
    )
    const old = lines('', '#~ msgid "Say"', '#~ msgstr "Dire"')
    const entries = (flags, ...forms) =>
      lines(
        ...flags,
        'msgid "One file"',
        'msgid_plural "%d files"',
        ...forms.map((form, index) => `msgstr[${index}] "${form}"`),
        '',
        'msgid "Say \\"hi\\"\\n"',
        'msgstr ""',
        '"Dites "',
        '"« salut »\\n"',
      )
    const target = Buffer.from(
      head + entries(['#, fuzzy, c-format', '#| msgid "A file"'], 'Un', 'Des') + old,
      'latin1',
    )
    const { project, file, rebuild } = createCatalogs('po', template, {
      target,
      translate: (text) => `é ${text}`,
    })
    await rebuild()
    expect(readFileSync(project.path(file), 'latin1')).toBe(
      head +
        lines('#. A button', '#: app.c:1', 'msgctxt "verb"', 'msgid "_Open"', 'msgstr "é _Open"', '') +
        entries(['#, c-format'], 'é %d files', 'é %d files') +
        old,
    )
  })
})

test('Qt: unfinished messages are finished, with as many forms as Qt has for the language', async () => {
  const ts = (language, ...messages) =>
    lines(
      '<!DOCTYPE TS>',
      `<TS version="2.1" language="${language}">`,
      '<context>',
      '    <name>Main</name>',
      ...messages.flat(),
      '</context>',
      '</TS>',
    )
  const message = (source, translation, numerus = '') => [
    `    <message${numerus}>`,
    `        <source>${source}</source>`,
    ...translation.map((line) => `        ${line}`),
    '    </message>',
  ]
  const unfinished = ['<translation type="unfinished"/>']
  const source = ts(
    'en',
    message('E&amp;xit %1', unfinished),
    message('Done', unfinished),
    message('%n day(s)', unfinished, ' numerus="yes"'),
  )
  const kept = [
    message('Done', ['<translation>Kész</translation>']),
    message('Gone', ['<translation type="vanished">Nincs</translation>']),
  ]
  expect(
    await translateOnce('ts', source, {
      locale: 'hu',
      target: ts('hu', message('E&amp;xit %1', unfinished), ...kept),
    }),
  ).toBe(
    ts(
      'hu',
      message('E&amp;xit %1', ['<translation>E&amp;XIT %1!</translation>']),
      kept[0],
      message(
        '%n day(s)',
        ['<translation>', '    <numerusform>%n DAY(S)!</numerusform>', '</translation>'],
        ' numerus="yes"',
      ),
      kept[1],
    ),
  )
})

test("RESX: only a form's shown text is translated", async () => {
  const data = (name, value, more = '') =>
    `  <data name="${name}"${more}>\n    <value>${value}</value>\n  </data>`
  const resx = (...items) =>
    lines(
      '\ufeff<?xml version="1.0" encoding="utf-8"?>',
      '<root>',
      '  <resheader name="version"><value>2.0</value></resheader>',
      ...items,
      '</root>',
    )
  const source = resx(
    data('ok.Size', '1, 2', ' type="System.Drawing.Size"'),
    data('&gt;&gt;ok.Name', 'ok'),
    data('ok.Tag', 'internal'),
    data('ok.Text', '&amp;Save {0:N2} &lt; all'),
  )
  expect(await translateOnce('resx', source)).toBe(resx(data('ok.Text', '&amp;SAVE {0:N2} &lt; ALL!')))
})

test('.strings: a UTF-16 file stays so, and new entries bring their comments', async () => {
  const encode = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()
  const source = lines(
    '/* Greeting */',
    '"hi" = "Say \\"hi\\" to %@\\nnow";',
    '',
    'bye = "Bye";',
    '',
    '"Alone";',
  )
  const { project, file, rebuild } = createCatalogs('strings', source, {
    target: encode(lines('"bye"="Salut"; // mine')),
  })
  await rebuild()
  expect(readFileSync(project.path(file))).toEqual(
    encode(
      lines(
        '/* Greeting */',
        '"hi" = "SAY \\"HI\\" TO %@\\nNOW!";',
        '',
        '"bye"="Salut"; // mine',
        '',
        '"Alone" = "ALONE!";',
      ),
    ),
  )
})

test('Android: escapes, plurals, arrays and namespaces', async () => {
  const resources = (open, ...items) => lines(open, ...items.map((item) => `    ${item}`), '</resources>')
  const open = '<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">'
  const source = resources(
    open,
    '<string name="id" translatable="false">Id</string>',
    '<string name="ref">@string/id</string>',
    '<string name="hi">Don\\\'t <b>go</b>, <xliff:g id="n">%s</xliff:g>\\nplease</string>',
    '<string name="pad">" Wide "</string>',
    '<plurals name="days">',
    '    <item quantity="one">%d day</item>',
    '    <item quantity="other">%d days</item>',
    '</plurals>',
    '<string-array name="list">',
    '    <item>First</item>',
    '    <item>@string/id</item>',
    '</string-array>',
  )
  const target = resources(
    '<resources>',
    '<plurals name="days">',
    '    <item quantity="few">%d dni</item>',
    '</plurals>',
  )
  expect(
    await translateOnce('xml', source, { locale: 'pl', target, translate: (text) => `@${text} & 5%` }),
  ).toBe(
    resources(
      open,
      '<string name="hi">\\@Don\\\'t <b>go</b>, <xliff:g id="n">%s</xliff:g>\\nplease &amp; 5%%</string>',
      '<string name="pad">" @Wide &amp; 5% "</string>',
      '<plurals name="days">',
      '    <item quantity="one">\\@%d day &amp; 5%%</item>',
      '    <item quantity="few">%d dni</item>',
      '    <item quantity="many">\\@%d days &amp; 5%%</item>',
      '    <item quantity="other">\\@%d days &amp; 5%%</item>',
      '</plurals>',
      '<string-array name="list">',
      '    <item>\\@First &amp; 5%</item>',
      '    <item>@string/id</item>',
      '</string-array>',
    ),
  )
})

test.each([
  ['json', '{"a": "A"}', '{\n"a": "x"\n"b": 1}', 3],
  ['json', '{"a": "A"}', '{\n<<<<<<< ours\n"a": "x"\n=======\n>>>>>>> theirs\n}', 2],
  ['yml', 'a: A', 'b: 1\na: "x\n', 3],
  ['yml', 'en:\n  a: A', '# copy\nen:\n  a: A', 2],
  ['po', 'msgid "A"\nmsgstr ""', 'msgid "A"\nmsgstr "x\n', 2],
  ['strings', 'a = "A";', '\n"a" = "x"\n"b" = "y";', 2],
  [
    'xml',
    '<resources><string name="a">A</string></resources>',
    '<resources>\n<string name="a">x & y</string></resources>',
    2,
  ],
  ['mdx', 'Text', 'Text\n\n{1 +}', 3],
])('a malformed .%s is named with its line, and left as it is', async (extension, source, target, line) => {
  const { project, config, engine, file, read } = createCatalogs(extension, source, { target })
  expect(await project.failure(config)).toMatchObject({ code: 'E_CATALOG_FORMAT', file, line })
  expect({ translation: read(), requests: engine.calls }).toEqual({ translation: target, requests: [] })
})

test('an encoding that cannot hold a translation is refused, and the translation is not paid for again', async () => {
  const target = Buffer.from(
    '<?xml version="1.0" encoding="ISO-8859-1"?>\n<resources>\n</resources>',
    'latin1',
  )
  const { project, config, file, rebuild, engine } = createCatalogs(
    'xml',
    '<resources><string name="a">A road</string></resources>',
    { target, locale: 'pl', translate: () => 'Łuk' },
  )
  expect((await project.failure(config)).message).toContain('cannot hold "Ł"')
  engine.takeSent()
  project.replace(file, 'ISO-8859-1', 'UTF-8')
  expect({ sent: await rebuild(), translation: project.read(file) }).toEqual({
    sent: [],
    translation: expect.stringContaining('Łuk'),
  })
})

test('keys that only end like plural forms are all translated', async () => {
  const source = { opt_one: 'First', opt_two: 'Second', opt_other: 'Else', '@@locale': 'en' }
  expect(JSON.parse(await translateOnce('json', source, { locale: 'de' }))).toEqual({
    opt_one: 'FIRST!',
    opt_two: 'SECOND!',
    opt_other: 'ELSE!',
    '@@locale': 'en',
  })
})

test('an obsolete PO entry comes back with its translation', async () => {
  const header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
  const gone = '#~ msgid "Gone"\n#~ msgstr "Parti"\n'
  const target = `${header}# Checked\n#~ msgid "Open"\n#~ msgstr "Ouvrir"\n\n${gone}`
  expect(await translateOnce('po', `${header}#: a.c:1\nmsgid "Open"\nmsgstr ""\n`, { target })).toBe(
    `${header}# Checked\n#: a.c:1\nmsgid "Open"\nmsgstr "Ouvrir"\n\n${gone}`,
  )
})

test.each([
  ['po', '#, c-format\nmsgid "Read %s and %<PRIu64> bytes"\nmsgstr ""\n', 'READ %s AND %<PRIu64> BYTES!'],
  ['po', '#, sh-format\nmsgid "Cannot open $file"\nmsgstr ""\n', 'CANNOT OPEN $file!'],
  [
    'json',
    '{"a":"Hi $user$, :name has %size% of %count% at 10:30"}',
    'HI $user$, :name HAS %size% OF %count% AT 10:30!',
  ],
  ['json', '{"a":"Is %dx%d"}', 'IS %dX%d!'],
  ['json', '{"a":"<style>p { color: red; }</style>Red"}', '<style>p { color: red; }</style>RED!'],
  ['strings', '"a" = "^[%lld item](inflect: true) at %lld%%";', '^[%lld ITEM](inflect: true) AT %lld%%!'],
  [
    'xml',
    '<resources><item type="string" name="a">Item</item></resources>',
    '<item type="string" name="a">ITEM!</item>',
  ],
])('in %s, only the words of %j are sent', async (extension, source, translation) => {
  expect(await translateOnce(extension, source)).toContain(translation)
})

test('an apostrophe cannot hide a tag from ICU, in a catalog that shows no other sign of it', async () => {
  const translate = (text) => text.replace('the ', "l'")
  expect(await translateOnce('json', { a: 'Read the <a>accord</a>' }, { translate })).toContain('l’<a>')
})

test('Indonesian goes where Android looks for it', async () => {
  const catalogs = [{ source: 'i18n/en.xml', target: 'values-[locale]/strings.xml' }]
  const { project, rebuild } = createCatalogs(
    'xml',
    '<resources><string name="a">Open</string></resources>',
    { locale: 'id', config: { catalogs } },
  )
  await rebuild()
  expect(project.read('values-in/strings.xml')).toContain('OPEN!')
})
