import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CATALOGS } from '../../support/catalogs.js'
import { createEngine, startModel } from '../../support/engines.js'
import { createApp, extract, messagesOf, renderAll } from '../../support/jsx.js'
import { codes, createProject, ROOT, start } from '../../support/project.js'

const HERO = 'export function Hero() {\n  return <h1>Welcome back</h1>\n}\n'

test('class names, addresses, code and settings are no text', async () => {
  const project = createApp({
    'src/a.tsx': `export const A = ({ id, w }) => (
  <div className="Big red box" id="Main part" data-note="Some words" style={{ content: 'x' }}>
    <a href="/About us" target="_blank" title={\`/users/\${id}\`}>https://example.com/a</a>
    <span>me@example.com</span> <i>user_name</i> <i>getUser</i> <i>index.html</i> <i>v1.2</i> <i>×</i> <i>{w}px</i>
    <pre>npm run build</pre> <code>{'const a = b'}</code> <style>{'a { color: red }'}</style>
    <b translate="no" title="Acme Cloud">Acme Cloud</b> <span className="material-icons">home</span>
    <Box variant="primary" text="center" fontFamily="Times new roman" labelClassName="Big red" onClick={() => log('It was clicked')} />
    <Translate description="A note">Done already</Translate> <Ask prompt="You are a tutor" eventLabel="Signup clicked" /> <path d="M0 0 L1 1" />
    {id === 'Some value' ? null : id}
    {/* cuesmith-ignore */}
    <p>Not this one</p>
  </div>
)`,
    'src/b.tsx': `// cuesmith-ignore-file\n${HERO}`,
    ...Object.fromEntries(
      ['src/a.test.tsx', 'dist/a.js', 'node_modules/a/a.jsx', '.next/a.js', 'tools/other/a.tsx'].map(
        (file) => [file, HERO],
      ),
    ),
    'tools/other/package.json': {},
  })
  expect((await extract(project, 'scan')).texts).toEqual([])
  expect(project.has('messages')).toBe(false)
})

test("a component's props are text by their name, or by being a sentence", async () => {
  const project = createApp({
    'a.jsx':
      'export const A = () => <><Card helperText="Optional" blurb="Learn at your pace" size="Large" /><input type="submit" value="Go on" /><meta name="description" content="A course" /></>',
  })
  await extract(project, 'scan')
  expect(messagesOf(project)).toEqual({
    A: { optional: 'Optional', learnAtYourPace: 'Learn at your pace', goOn: 'Go on', aCourse: 'A course' },
  })
})

test('scan splices into the catalog, and keeps to the keys and namespaces that it has', async () => {
  const before =
    '\ufeff{\r\n\t"Hero": {\r\n\t\t"title": "Welcome back", // ours\r\n\t\t"save": "Store"\r\n\t},\r\n\t"Footer": "Text"\r\n}\r\n'
  const project = createApp({
    'messages/en.json': before,
    'a.tsx':
      'export const Hero = () => <p title="Save" aria-label="Save">Welcome back</p>\nexport const Footer = () => <p>One two three four five<hr />One two three four six<hr />404 errors</p>',
  })
  const { data } = await project.json(['scan'])
  expect(data.texts.map(({ key, added }) => [key, added])).toEqual([
    ['Hero.save2', true],
    ['Hero.save2', false],
    ['Hero.title', false],
    ['Footer2.oneTwoThreeFour', true],
    ['Footer2.oneTwoThreeFourSix', true],
    ['Footer2.404Errors', true],
  ])
  expect(project.read('messages/en.json')).toContain(
    '\ufeff{\r\n\t"Hero": {\r\n\t\t"title": "Welcome back", // ours\r\n\t\t"save": "Store",\r\n\t\t"save2": "Save"\r\n\t},\r\n\t"Footer": "Text",\r\n\t"Footer2": {\r\n',
  )
})

test('pages that are all called Page get their namespaces from their routes', async () => {
  const page = 'export default function Page() { return <p>Hello there</p> }'
  const project = createApp({
    'src/app/[locale]/page.tsx': page,
    'src/app/[locale]/(shop)/gift-cards/[id]/page.tsx': page,
    'src/app/not-found.tsx': 'export default () => <p>Hello there</p>',
    'src/side-bar.tsx': 'export default memo(function () { return <p>Hello there</p> })',
  })
  await extract(project, 'scan')
  expect(Object.keys(messagesOf(project)).sort()).toEqual([
    'GiftCardsPage',
    'HomePage',
    'RootNotFound',
    'SideBar',
  ])
})

test.each([
  [
    'a client component, in its own quotes, tabs and line ends',
    '"use client";\r\n\r\nexport function A() { // why\r\n\tif (x)   return <b  id=\'x\'>Hello there</b>;\r\n}\r\n',
    '"use client";\r\n\r\nimport { useTranslations } from "next-intl";\r\n\r\nexport function A() { // why\r\n\tconst t = useTranslations("A");\r\n\tif (x)   return <b  id=\'x\'>{t("helloThere")}</b>;\r\n}\r\n',
  ],
  [
    'an async page, after it has set its language',
    "import { setRequestLocale } from 'next-intl/server'\n\nexport default async function Home({ params }) {\n  setRequestLocale((await params).locale)\n  return <p>Hello there</p>\n}\n",
    "import { setRequestLocale, getTranslations } from 'next-intl/server'\n\nexport default async function Home({ params }) {\n  setRequestLocale((await params).locale)\n  const t = await getTranslations('Home')\n  return <p>{t('helloThere')}</p>\n}\n",
  ],
  [
    'an arrow without a body, under a pragma and its own comment',
    '/** @jsxImportSource x */\n/** The hero. */\nconst A = forwardRef(() =>\n  <p>Hello there</p>)\n',
    "/** @jsxImportSource x */\n\nimport { useTranslations } from 'next-intl'\n/** The hero. */\nconst A = forwardRef(() => {\n  const t = useTranslations('A')\n  return <p>{t('helloThere')}</p>\n})\n",
  ],
  [
    'a component that has a translator, except where its name is hidden',
    "import { useTranslations as use } from 'next-intl'\nfunction A() {\n  const t = useTranslations('Shop.cart')\n  return <p title=\"Your cart\">{xs.map((t) => <b>One item</b>)}</p>\n}\n",
    "import { useTranslations as use } from 'next-intl'\nfunction A() {\n  const translate = use('A')\n  const t = useTranslations('Shop.cart')\n  return <p title={t('yourCart')}>{xs.map((t) => <b>{translate('oneItem')}</b>)}</p>\n}\n",
  ],
  [
    'what is memoised, which then depends on the translator',
    'import \'x\'\nfunction A({ a }) {\n  return useMemo(() => <p title="One more">Hello there</p>, [a])\n}\n',
    "import 'x'\nimport { useTranslations } from 'next-intl'\nfunction A({ a }) {\n  const t = useTranslations('A')\n  return useMemo(() => <p title={t('oneMore')}>{t('helloThere')}</p>, [a, t])\n}\n",
  ],
])('codegen rewrites %s', async (_, before, after) => {
  const project = createApp({ 'src/a.tsx': before })
  await extract(project, 'codegen')
  expect(project.read('src/a.tsx')).toBe(after)
})

test.each([
  ['a class', 'class A extends Component { render() { return <p>Hello there</p> } }'],
  ['outside any component', 'const row = () => <p>Hello there</p>'],
  ['outside any component', 'export function GET() { return image(<p>Hello there</p>) }'],
  ["a parameter's default", 'const A = ({ a = <p>Hello there</p> }) => a'],
  ['a plain function', 'const A = () => <p>Hello there</p>\nconst all = xs.map(A)'],
  ['a client component', "'use client'\nconst A = async () => <p>Hello there</p>"],
  ['the provider', 'const A = () => <IntlProvider>Hello there</IntlProvider>'],
  ['an option', 'const A = () => <option>Hello there</option>'],
  ['awaits', 'const A = async () => <p>Hello <a href={await url()}>there</a></p>'],
  ['the check of post.url', 'const A = ({ post }) => post.url && <p>Hello <a href={post.url}>there</a></p>'],
  ['"use server"', "function A() { async function act() { 'use server'; return <p>Hello there</p> } }"],
  ['for a tag', 'const A = () => <p>Write &lt;b&gt; there</p>'],
  ['other code may depend', "function A() { const title = 'Hello there'; return <p>{title}</p> }"],
  ['other code may depend', "const A = () => <b onClick={() => toast.success('Saved')} />"],
  ['other code may depend', "const A = () => <Tabs items={['First', 'Second']} />"],
  ['other code may depend', 'const A = () => <input type="submit" name="action" value="Delete" />'],
  ['outside the provider', 'const A = () => <p>Hello there</p>\nconst html = renderToStaticMarkup(<A />)'],
  [
    'outside the provider',
    "'use client'\nconst A = () => <p>Hello there</p>\nconst b = <><A /><NextIntlClientProvider>{c}</NextIntlClientProvider></>",
  ],
  [
    'the check of url',
    'function A() { let url = get(); if (!url) return; const a = <p>Go <a href={url}>there</a></p>; url = null }',
  ],
  ['other code may depend', "const tabs = [{ id: 'a', label: 'Overview' }]"],
])('text is listed and left where it is unsafe: %s', async (reason, source) => {
  const project = createApp({ 'a.tsx': `${source}\n` })
  const { texts } = await extract(project, 'codegen')
  expect(project.read('a.tsx')).toBe(`${source}\n`)
  expect(texts.map(({ problem }) => problem)).toContainEqual(expect.stringContaining(reason))
})

test('what is left is named with its line, its key and the reason, and fails nothing', async () => {
  const project = createApp({ 'a.tsx': '\nconst row = () => <p>Hello there</p>\n' })
  expect(await project.cli(['codegen'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(
      'a.tsx:2: Left "Hello there" (A.helloThere): it is outside any component.',
    ),
  })
})

test("react-i18next is chosen by package.json, takes the file's namespace, and leaves server components", async () => {
  const project = createApp(
    {
      'package.json': { dependencies: { 'react-i18next': '*' } },
      'next.config.js': '',
      'app/layout.tsx': HERO,
      'app/menu.tsx': "'use client'\nexport function Menu() {\n  return <p>Open <b>it</b></p>\n}\n",
      'locales/en/common.json': {},
      'locales/en/shop.json': {},
    },
    { catalogs: [{ source: 'locales/en/*.json', target: 'locales/[locale]/*.json' }] },
  )
  const { data } = await project.json(['codegen'])
  expect(data.texts.map(({ left }) => left)).toEqual([expect.stringContaining('server component'), undefined])
  expect(project.read('app/menu.tsx')).toContain(
    "const { t } = useTranslation('common', { keyPrefix: 'Menu' })",
  )
  expect(project.read('message-keys.d.ts')).toContain('"shop": typeof import("./locales/en/shop.json")')
})

test('where i18next is told that keys are flat, they are', async () => {
  const project = createApp({
    'i18n.js': 'init({ keySeparator: false })',
    'a.jsx': HERO,
    'messages/en.json': { 'nav.home': 'Home' },
  })
  for (const command of ['scan', 'codegen']) await extract(project, command, { library: 'react-i18next' })
  expect(messagesOf(project)).toEqual({ 'nav.home': 'Home', 'Hero.welcomeBack': 'Welcome back' })
  expect(renderAll(project, 'a.jsx', [{}], 'react-i18next')).toEqual({ Hero: ['<h1>Welcome back</h1>'] })
})

test('a dry run shows a diff that git applies to the same result, and rollback undoes the real one', async () => {
  const project = createApp({
    'src/a.tsx': HERO,
    'src/broken.tsx': 'const a = 1\nconst B = () => <p>Oh no</b>\n',
  })
  const before = project.snapshot()
  const dry = await project.cli(['--quiet', 'codegen', '--dry-run'])
  expect(project.snapshot()).toEqual(before)
  const { warnings } = await project.json(['codegen'])
  expect(warnings[0]).toMatchObject({
    code: 'W_SKIPPED',
    message: expect.stringMatching(/^src\/broken\.tsx:2: /),
  })
  const after = project.snapshot()
  expect(
    Object.keys(after)
      .filter((file) => after[file] !== before[file])
      .sort(),
  ).toEqual(['messages/en.json', 'src/a.tsx', 'src/message-keys.d.ts'])
  await project.json(['codegen'])
  await project.json(['cache', 'rollback'])
  expect(project.snapshot()).toEqual(before)
  await start('git', ['apply'], { cwd: project.root, input: dry.stdout }).done
  expect(project.snapshot()).toEqual(after)
})

test.each(['next-intl', 'react-i18next'])(
  'in inline mode the catalog follows the code, when asked: %s',
  async (library) => {
    const project = createApp({ 'a.tsx': HERO })
    const run = (...args) => project.json([...args, '--library', library])
    await run('codegen', '--inline')
    project.replace('a.tsx', 'Welcome back', 'Good to see you')
    expect(codes((await extract(project, 'scan', { library })).warnings)).toEqual(['W_TEXT_DIFFERS'])
    expect(messagesOf(project)).toEqual({ Hero: { welcomeBack: 'Welcome back' } })
    expect((await run('scan', '--inline')).data.updated).toEqual(['Hero.welcomeBack'])
    project.remove('messages')
    await extract(project, 'scan', { library })
    expect(messagesOf(project)).toEqual({ Hero: { welcomeBack: 'Good to see you' } })
  },
)

test.each(['next-intl', 'react-i18next'])(
  'after a build the app speaks another language, with its plurals: %s',
  async (library) => {
    const project = createApp({
      'a.jsx':
        "export const A = ({ n, name }) => <><p>See <b>{name}</b> for ${n}</p><p>{n} file{n === 1 ? '' : 's'}</p></>",
    })
    await extract(project, 'codegen', { library })
    const engine = createEngine((text) =>
      text
        .replace('See ', "Zobacz l'")
        .replace('for', 'za')
        .replace(/files?/, 'pl'),
    )
    await project.build({ locales: ['pl'], engine })
    const { A } = renderAll(project, 'a.jsx', [{ n: 5, name: 'Ola' }], library, 'pl')
    expect(A[0].replace(/&#x27;|’/g, "'")).toMatch(/^<p>Zobacz l'<b>Ola<\/b> za \$5<\/p><p>5 pl<\/p>$/)
    expect(project.read('messages/pl.json')).toContain('few')
  },
)

test('--ai names the new keys, once, and a name that is no identifier is not used', async () => {
  const model = await startModel(undefined, () => ({ json: { keys: { 1: 'greeting', 2: "x'); evil('" } } }))
  const project = createApp({ 'a.tsx': 'export const A = () => <p title="Good day">Read more</p>' })
  const args = ['scan', '--ai', '--base-url', model.baseUrl, '--model', 'm']
  expect(codes((await project.json(args)).warnings)).toEqual(['W_PASS_SKIPPED'])
  await project.json(args)
  expect({ messages: messagesOf(project), questionCount: model.questions.length }).toEqual({
    messages: { A: { greeting: 'Good day', readMore: 'Read more' } },
    questionCount: 1,
  })
})

test('a malformed catalog stops both commands before any file is touched', async () => {
  const project = createApp({ 'a.tsx': HERO, 'messages/en.json': '{\n"a": "b"\n"c": "d" }' })
  const before = project.snapshot()
  expect((await project.json(['codegen'])).error.message).toMatch(/^messages\/en\.json:3: /)
  expect(project.snapshot()).toEqual(before)
})

test('with no configuration, it says what the app still needs', async () => {
  const project = createProject({ 'src/a.tsx': HERO, 'src/b.tsx': HERO })
  const { warnings } = await project.json(['codegen', 'a.tsx'], { cwd: project.path('src') })
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining(CATALOGS[0].target),
    expect.stringContaining('npm install next-intl'),
    expect.stringContaining('NextIntlClientProvider'),
  ])
  expect({ otherFile: project.read('src/b.tsx'), messages: messagesOf(project) }).toEqual({
    otherFile: HERO,
    messages: { Hero: { welcomeBack: 'Welcome back' } },
  })
})

test('without the parser it says what to install, and it finds one that only the project has', async () => {
  const tool = createProject()
  const project = createApp({ 'a.tsx': HERO })
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), tool.path(name), { recursive: true })
  const link = (into, name) =>
    symlinkSync(join(ROOT, 'node_modules', name), into.path(`node_modules/${name}`))
  for (const each of [tool, project]) mkdirSync(each.path('node_modules'))
  for (const name of readdirSync(join(ROOT, 'node_modules'))) if (name !== 'oxc-parser') link(tool, name)
  const scan = () =>
    start(process.execPath, [tool.path('dist/cli.js'), 'scan', '--dry-run'], {
      cwd: project.root,
      env: { NODE_PATH: '' },
    }).done
  expect((await scan()).stderr).toContain('npm install --save-dev oxc-parser')
  link(project, 'oxc-parser')
  expect((await scan()).stdout).toContain('Hero.welcomeBack')
})
