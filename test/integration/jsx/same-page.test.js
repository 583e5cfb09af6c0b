import fc from 'fast-check'
import { createElement } from 'react'
import { describe, expect, test } from 'vitest'
import { createApp, findTypeErrors, extract, messagesOf, renderAll } from '../../support/jsx.js'

/** What a component returns, and the messages that next-intl gets for it. */
const CASES = [
  ['<h1>Welcome back</h1>', 'Welcome back'],
  ['<p>\n    One line\n    and the next.\n  </p>', 'One line and the next.'],
  ['<p>Fish &amp; chips&nbsp;&copy; &#x41;&quot;</p>', 'Fish & chips\u00a0© A"'],
  ['<img alt="A &lt; b, it\'s so" className="Big red box" src="/a.png" />', "A < b, it's so"],
  ['<input placeholder={"Your name"} aria-label={`Name of ${name}`} />', 'Your name', 'Name of {name}'],
  ['<p>Hello, {name}! You have {n} points.</p>', 'Hello, {name}! You have {n} points.'],
  ['<p>Known as {nick}.</p>', 'Known as {nick}.'],
  ['<p title={`Known as ${nick}`} />', 'Known as {nick}'],
  ['<p>Signed in as {user.name} from {user.town}</p>', 'Signed in as {name} from {town}'],
  ['<p>From {name} to {user.name}, says {name}</p>', 'From {name} to {userName}, says {name}'],
  ["<p>{on ? 'Switched on' : 'Switched off'}</p>", 'Switched on', 'Switched off'],
  ["<p>{on && 'Saved'}{nick || 'Anonymous'}</p>", 'Saved', 'Anonymous'],
  ["<p>You are {on ? 'online' : 'offline'} now</p>", 'You are {on} now', 'online', 'offline'],
  ["<p>{'Total: ' + n + ' points'}</p>", 'Total: {n} points'],
  ["<p>{n + n + ' left'}</p>", '{n} left'],
  ["<p>{n} file{n === 1 ? '' : 's'} found</p>", '{n, plural, one {{n} file found} other {{n} files found}}'],
  [
    "<p>#1 has <b>{n}</b> point{n !== 1 && 's'}</p>",
    "{n, plural, one {'#'1 has <b>{n}</b> point} other {'#'1 has <b>{n}</b> points}}",
  ],
  [
    "<p>{`${n} ${n > 1 ? 'days' : 'day'} ago`}</p>",
    '{n, plural, =0 {{n} day ago} one {{n} day ago} other {{n} days ago}}',
  ],
  ["<p>{n === 1 ? 'Next' : 'Done'}</p>", 'Next', 'Done'],
  [
    '<p>Read the <a href="/terms" title="Our terms">terms <em>now</em></a>.</p>',
    'Read the <a>terms <em>now</em></a>.',
    'Our terms',
  ],
  [
    '<p>\n    See{" "}\n    <Link to="/a">this</Link>\n    {" "}or <Link to="/b">that</Link>\n    .\n  </p>',
    'See <link>this</link> or <link2>that</link2>.',
  ],
  ['<p>Run <code>npm run build</code> first</p>', 'Run <code></code> first'],
  ['<p>First line<br />second line</p>', 'First line<br></br>second line'],
  ['<button><Star /> Save <Star /></button>', 'Save'],
  ['<label>\n    Email\n    <input />\n    <button>Send</button>\n  </label>', 'Email', 'Send'],
  ['<p>Marked with {badge} today</p>', 'Marked with <badge></badge> today'],
  ['<p>Welcome {on && <b>dear friend</b>} again</p>', 'Welcome <on></on> again', 'dear friend'],
  ['<div>Title<p>Body</p>Footer</div>', 'Title', 'Footer', 'Body'],
  ['<nav><a href="/">Home</a> | <a href="/a">About</a></nav>', 'Home', 'About'],
  ["<p>The file '{name}' isn't the users'</p>", "The file ''{name}' isn't the users'"],
  ["<p>Use {'{braces}'} and '' here</p>", "Use '{'braces'}' and '''' here"],
  ['<p>Costs ${n} at 50% off: a/b</p>', 'Costs ${n} at 50% off: a/b'],
  ['<ul>{[1, 2].map((t) => <li key={t}>Step {t}</li>)}</ul>', 'Step {t}'],
  ['<p>Before {/* a note */} after</p>', 'Before', 'after'],
  ['<>Größe 👍 ändern */ jetzt</>', 'Größe 👍 ändern */ jetzt'],
  ['<p>Your plan is <Loud>{name}</Loud></p>', 'Your plan is <loud></loud>'],
  [
    '<p>New here? <Button asChild><a href="/">Sign up</a></Button> now</p>',
    'New here? <button></button> now',
    'Sign up',
  ],
  ['<p>State {MARKS[name.length > 1 ? "a" : "b"]} today</p>', 'State <marks></marks> today'],
  [
    "<p>{user.age} year{user.age === 1 ? '' : 's'}</p>",
    '{count, plural, one {{age} year} other {{age} years}}',
  ],
  ['<p>In {context} by {count}</p>', 'In {context} by {count}'],
]
const HEAD = `import { Children, type ReactNode } from 'react'
import type { User } from './user'

interface Props { name: string; nick?: string; n: number; on: boolean; user: User; badge: ReactNode; context: string; count: string }
const Link = ({ to, children }: { to: string; children?: ReactNode }) => <a href={to}>{children}</a>
const Star = () => <svg />
const Loud = ({ children }: { children: string }) => <b>{children.toUpperCase()}</b>
const Button = ({ children }: { asChild: boolean; children: ReactNode }) => Children.only(children)
const MARKS = { a: <i />, b: <u /> }
`
const base = { user: { name: 'B' }, badge: createElement('i'), context: 'male', count: 'two' }
const PROPS = [
  { ...base, name: "O'Neil <b>&amp; {x} {{y}}", n: 1, on: true, nick: 'Z' },
  { ...base, name: '', n: 0, on: false },
  { ...base, name: 'A', n: 12345, on: false, user: { name: 'C', town: 'Ayr', age: 1 }, badge: null },
]

function createCases(bodies) {
  const components = bodies.map(
    (body, index) =>
      `\nexport function Case${index}({ name, nick, n, on, user, badge, context, count }: Props) {\n  return ${body}\n}\n`,
  )
  return createApp({
    'src/cases.tsx': HEAD + components.join(''),
    'src/user.ts': 'export interface User { name: string; town?: string; age?: number }\n',
  })
}

test('each kind of text becomes the message that a translator would want', async () => {
  const project = createCases(CASES.map(([body]) => body))
  expect((await extract(project, 'scan')).texts.filter(({ problem }) => problem)).toEqual([])
  const messages = messagesOf(project)
  expect(CASES.map((_, index) => new Set(Object.values(messages[`Case${index}`] ?? {})))).toEqual(
    CASES.map(([, ...texts]) => new Set(texts)),
  )
})

describe.each(['next-intl', 'react-i18next'])('with %s', (library) => {
  test.each([false, true])(
    'the page is the same, the code type-checks, and a second run changes nothing (inline: %s)',
    async (isInline) => {
      const project = createCases(CASES.map(([body]) => body))
      const before = renderAll(project, 'src/cases.tsx', PROPS)
      await extract(project, 'scan', { library })
      const { texts } = await extract(project, 'codegen', { library, isInline })
      expect(texts.filter(({ isNew, problem }) => isNew || problem)).toEqual([])
      expect(texts).toHaveLength(CASES.flatMap(([, ...messages]) => messages).length)
      expect(renderAll(project, 'src/cases.tsx', PROPS, library)).toEqual(before)

      for (const command of ['scan', 'codegen'])
        expect(await extract(project, command, { library, isInline })).toMatchObject({
          texts: [],
          warnings: [],
          changes: [],
        })

      project.replace('src/cases.tsx', "'welcomeBack'", "'noSuchKey'")
      // i18next's types allow any key that comes with a default.
      const isAllowed = library === 'react-i18next' && isInline
      const errors = findTypeErrors(project).map((error) => /noSuchKey/.exec(error)?.[0] ?? error)
      expect(errors).toEqual(isAllowed ? [] : ['noSuchKey'])
    },
  )

  test('any mix of words, blank space, values and elements renders the same', async () => {
    const piece = fc.constantFrom(
      ...[
        'word',
        'Two words',
        ' ',
        '  ',
        '\n  ',
        '\n\n',
        '\t',
        "'",
        '"',
        '.',
        '#',
        '|',
        '&nbsp;',
        '&#32;',
        '&amp;',
        '&lt;',
        '&gt;',
        '\\',
        '$',
        '%s',
      ],
      ...[
        "{' '}",
        "{'{'}",
        '{"}"}',
        "{' spaced out '}",
        '{"a\\nb"}',
        '{/* note */}',
        '{name}',
        '{nick}',
        '{n}',
        '{badge}',
        '{`for ${name}`}',
      ],
      ...[
        "{on ? 'yes please' : ''}",
        "{on && ' more'}",
        "{n === 1 ? '' : 's'}",
        "{user.name.length > 1 ? 'es' : ''}",
      ],
      ...[
        '<br />',
        '<Star />',
        '<b> bold </b>',
        '<i>\n  {name}\n</i>',
        '<a title="A title">a <b>link</b></a>',
        '<code>x y</code>',
        '<div>Block</div>',
      ],
    )
    const bodies = fc.sample(fc.array(piece, { minLength: 2, maxLength: 9 }), { seed: 7, numRuns: 600 })
    const project = createCases(bodies.map((pieces) => `<section>${pieces.join('')}</section>`))
    const before = renderAll(project, 'src/cases.tsx', PROPS)
    const { texts } = await extract(project, 'codegen', { library })
    expect(texts.filter(({ problem }) => !problem).length).toBeGreaterThan(500)
    expect(renderAll(project, 'src/cases.tsx', PROPS, library)).toEqual(before)
    expect((await extract(project, 'codegen', { library })).changes).toEqual([])
  })
})

test("the namespace in codegen's own hook is not taken for text", async () => {
  const project = createApp({ 'src/App.jsx': 'export function App() {\n  return <h1>Welcome back</h1>\n}\n' })
  const options = { library: 'react-i18next' }
  for (const command of ['scan', 'codegen']) await extract(project, command, options)
  expect(project.read('src/App.jsx')).toContain("keyPrefix: 'App'")
  expect((await extract(project, 'codegen', options)).texts).toEqual([])
})
