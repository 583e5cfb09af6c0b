// From hard-coded English to Spanish, with Next.js, next-intl, Apertium and Chromium.
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { launchChromium } from '../support/chromium.js'
import { SITE, startSite } from '../support/next-site.js'
import { createProject, openProject, start } from '../support/project.js'

const FILES = {
  'cuesmith.config.json': {
    locales: ['es'],
    engine: { provider: 'apertium' },
    catalogs: [{ source: 'messages/en.json', target: 'messages/[locale].json' }],
  },
  'tsconfig.json': { compilerOptions: { strict: true }, include: ['src', 'next-env.d.ts'] },
  'next.config.mjs': `import { join } from 'node:path'
import createNextIntlPlugin from 'next-intl/plugin'
export default createNextIntlPlugin()({ turbopack: { root: join(import.meta.dirname, '..') } })
`,
  'src/i18n/request.ts': `import { getRequestConfig } from 'next-intl/server'
import { cookies } from 'next/headers'
export default getRequestConfig(async () => {
  const locale = (await cookies()).get('locale')?.value ?? 'en'
  return { locale, messages: (await import(\`../../messages/\${locale}.json\`)).default }
})
`,
  'messages/en.json': {},
  'src/course.ts': `export interface Course { title: string; lessons: number; teacher?: string }
export const loadCourse = async (): Promise<Course> => ({ title: "Tom's tides", lessons: 1200 })
`,
  'src/app/layout.tsx': `import { NextIntlClientProvider } from 'next-intl'
import type { ReactNode } from 'react'

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html>
      <body>
        <main>
          <NextIntlClientProvider>{children}</NextIntlClientProvider>
          <footer>Made with care &amp; patience</footer>
        </main>
      </body>
    </html>
  )
}
`,
  'src/app/page.tsx': `import Link from 'next/link'
import { loadCourse } from '../course'
import { Card } from './card'
import { Counter } from './counter'

export default async function Page() {
  const course = await loadCourse()
  return (
    <>
      <h1 className="big title">Welcome to {course.title}</h1>
      <p>
        Read the <Link href="/" title="Our rules">rules of the house</Link> before you begin. It isn't long, and
        you can run <code>npm start</code> later.
      </p>
      <Card course={course} badge={<b>New</b>} />
      <Counter />
    </>
  )
}
`,
  'src/app/card.tsx': `import type { ReactNode } from 'react'
import type { Course } from '../course'

export const Card = ({ course, badge }: { course: Course; badge: ReactNode }) => (
  <section aria-label={\`About \${course.title}\`}>
    <p>Taught by {course.teacher} in {course.lessons} lessons</p>
    <p>This is {badge} today. Write {'{name}'} here.</p>
  </section>
)
`,
  'src/app/counter.tsx': `'use client'

import { useState } from 'react'

export function Counter() {
  const [count, setCount] = useState(0)
  return (
    <div>
      <input placeholder="Your name" />
      <button onClick={() => setCount(count + 1)}>{count ? 'Add another' : 'Add one'}</button>
      <output>{count} book{count === 1 ? '' : 's'}</output>
    </div>
  )
}
`,
}

/** What the page shows in each language, before and after a click. The build type-checks the app. */
async function buildAndVisit(project, browser, locales) {
  const app = openProject(mkdtempSync(join(SITE, '.extracted-')))
  onTestFinished(() => rmSync(app.root, { recursive: true, force: true }))
  cpSync(project.root, app.root, { recursive: true })
  const built = await start(process.execPath, [join(SITE, 'node_modules/next/dist/bin/next'), 'build'], {
    cwd: app.root,
  }).done
  expect(built).toMatchObject({ code: 0, stdout: expect.stringContaining('TypeScript') })
  const { origin, stop } = await startSite({}, app.root)
  onTestFinished(stop)
  const shown = {}
  for (const locale of locales) {
    const page = await browser.newPage()
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on(
      'console',
      (message) => /IntlError|_MESSAGE|FORMATTING/.test(message.text()) && errors.push(message.text()),
    )
    await page.context().addCookies([{ name: 'locale', value: locale, url: origin }])
    await page.goto(origin, { waitUntil: 'networkidle' })
    const read = async () => (await page.innerHTML('main')).replace(/<!--.*?-->/g, '')
    const first = await read()
    await page.click('button')
    await expect.poll(() => page.textContent('output')).toContain('1')
    shown[locale] = [first, await read()]
    expect(errors).toEqual([])
  }
  return shown
}

test(
  'an app shows the same English after scan and codegen, and Spanish after build',
  { timeout: 600_000 },
  async () => {
    const browser = await launchChromium()
    onTestFinished(() => browser.close())
    // None of the app's packages can be found from here.
    const project = createProject(FILES)
    const before = await buildAndVisit(project, browser, ['en'])

    expect((await project.json(['scan'])).data.added).toBe(12)
    expect((await project.json(['codegen'])).data).toMatchObject({ added: 0, replaced: 12 })
    expect(await project.cli(['build'])).toMatchObject({ code: 0 })
    const { en, es } = await buildAndVisit(project, browser, ['en', 'es'])

    expect(en).toEqual(before.en)
    expect(es[0]).toMatch(/<output>0 libros<\/output>/i)
    expect(es[1]).toMatch(/<output>1 libro<\/output>/i)
    expect(es[0]).toMatch(/<a [^>]*href="\/"[^>]*>[^<]*reglas[^<]*<\/a>.*<code>npm start<\/code>/i)
    expect(es[0]).toMatch(/placeholder="[^"]*nombre"/i)
    expect(es[0]).toContain("Tom's tides")
    expect(es.join()).not.toMatch(/Welcome|Read the|patience|lessons|today|Add one/)
  },
)
