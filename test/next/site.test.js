import { createHmac } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchChromium } from '../support/chromium.js'
import { buildSite, SITE, startSite } from '../support/next-site.js'

const SECRET = 'a secret for the tests, and long enough'
const PASSWORD = 'spring tide'
const HOUR_MS = 3_600_000

const readJson = (path) => JSON.parse(readFileSync(join(SITE, path), 'utf8'))

const LANGUAGES = [
  {
    locale: 'en',
    dir: 'ltr',
    video: '/en/videos/tides',
    members: '/en/members',
    signIn: '/en/sign-in',
    date: 'March 20, 2026',
    cue: 'Twice a day, the sea climbs the beach.',
  },
  {
    locale: 'es',
    dir: 'ltr',
    video: '/es/peliculas/tides',
    members: '/es/socios',
    signIn: '/es/entrar',
    date: '20 de marzo de 2026',
    cue: 'Dos veces al día, el mar sube\npor la playa.',
  },
  {
    locale: 'ar',
    dir: 'rtl',
    video: '/ar/أفلام/tides',
    members: '/ar/الأعضاء',
    signIn: '/ar/دخول',
    date: '20 مارس 2026',
    cue: 'مرتين في اليوم، يصعد البحر إلى الشاطئ.',
  },
].map((language) => ({
  ...language,
  messages: readJson(`messages/${language.locale}.json`),
  notes: readJson(`content/members/${language.locale}.json`),
}))
const [EN, ES, AR] = LANGUAGES
const MEMBERS_TEXTS = LANGUAGES.flatMap(({ notes }) => Object.values(notes).flatMap(Object.values))
const leaks = (text) => MEMBERS_TEXTS.filter((secret) => text.includes(secret))

let site
let browser

beforeAll(async () => {
  await buildSite()
  site = await startSite({ SESSION_SECRET: SECRET, MEMBERS_PASSWORD: PASSWORD })
  browser = await launchChromium()
})

afterAll(async () => {
  await browser?.close()
  await site?.stop()
})

/** A page in a browser whose time zone is neither the site's nor the server's. */
async function open(path, { time, origin = site.origin, ...options } = {}) {
  const context = await browser.newContext({ timezoneId: 'Pacific/Kiritimati', locale: 'en-US', ...options })
  onTestFinished(() => context.close())
  const page = await context.newPage()
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`)
  })
  if (time) await page.clock.install({ time })
  const response = await page.goto(origin + path)
  return { page, errors, response }
}

/** React marks each element that it takes over. Until then, no mismatch can have been reported. */
const hydrated = (page, selector) =>
  page.waitForFunction(
    (wanted) =>
      Object.keys(document.querySelector(wanted) ?? {}).some((key) => key.startsWith('__reactFiber')),
    selector,
  )

const address = (url) => decodeURI(new URL(url).pathname + new URL(url).search)
const heading = (page) => page.locator('h1').textContent()
const switchTo = (page, locale) => page.click(`.languages [lang=${locale}]`)
const showing = (page) =>
  page.$eval('video', (video) =>
    [...video.textTracks].filter(({ mode }) => mode === 'showing').map(({ language }) => language),
  )

async function submitPassword(page, password) {
  await hydrated(page, '[name=note]')
  await page.fill('[name=password]', password)
  await page.click('form button')
}

/** Follows redirects one by one, so that the body of each is seen too. */
async function request(path, headers = {}, origin = site.origin) {
  let url = origin + path
  let bodies = ''
  for (let hops = 0; hops < 8; hops++) {
    const response = await fetch(url, { headers, redirect: 'manual' })
    bodies += await response.text()
    const location = response.headers.get('location')
    if (!location) return { at: address(url), status: response.status, headers: response.headers, bodies }
    url = new URL(location, url).href
    expect(new URL(url).origin).toBe(origin)
  }
  throw new Error(`${path} redirects without end.`)
}

function sessionCookie(expiresMs, secret = SECRET) {
  return `session=${expiresMs}.${createHmac('sha256', secret).update(String(expiresMs)).digest('base64url')}`
}

describe.each(LANGUAGES)('in $locale', (language) => {
  const { locale, dir, video, members, signIn, messages, notes } = language
  const others = LANGUAGES.filter((other) => other !== language)

  test('the root leads to the home page, and that to the translated path of the video', async () => {
    const { page, errors } = await open('/', { locale })
    expect({ address: address(page.url()), heading: await heading(page) }).toEqual({
      address: `/${locale}`,
      heading: messages.home.title,
    })
    expect(await page.$eval('html', (html) => ({ lang: html.lang, dir: html.dir }))).toEqual({
      lang: locale,
      dir,
    })
    await hydrated(page, '.film')
    await page.click('.film')
    await expect.poll(() => heading(page)).toBe(messages.videos.tides.title)
    expect(address(page.url())).toBe(video)
    await expect.poll(() => showing(page)).toEqual([locale])
    expect(errors).toEqual([])
  })

  test("the page's track shows, not the browser's, and is in time with the speech", async () => {
    const { page, errors } = await open(video, { locale: others[0].locale })
    const tracks = await page.$$eval('track', (all) =>
      all.map((track) => [track.srclang, track.label, track.default]),
    )
    expect(tracks).toEqual([
      ['en', 'English', locale === 'en'],
      ['es', 'Español', locale === 'es'],
      ['ar', 'العربية', locale === 'ar'],
    ])
    await expect.poll(() => showing(page)).toEqual([locale])
    await expect.poll(() => page.$eval('track[default]', ({ track }) => track.cues.length)).toBe(43)
    // The files have this cue at 5.15 s, and in Arabic at 1.55 s.
    const start = await page.$eval('track[default]', ({ track }) => track.cues[0].startTime)
    expect(start).toBeCloseTo(2.7, 1)
    await page.$eval('video', (element) => {
      element.muted = true
      element.currentTime = 3
      return element.play()
    })
    const active = () =>
      page.$eval('track[default]', ({ track }) => track.activeCues[0]?.getCueAsHTML().textContent)
    await expect.poll(active).toContain(language.cue)
    expect(errors).toEqual([])
  })

  test.for([`/${locale}`, video])(
    '%s hydrates in another time zone, years after it was built',
    async (path) => {
      const { page, errors, response } = await open(path, { time: new Date('2046-04-01T00:00:00Z') })
      await hydrated(page, 'time')
      const relative = page.locator('.facts span')
      const later = new Intl.RelativeTimeFormat(locale, { numberingSystem: 'latn' }).format(-20, 'year')
      expect(await page.locator('time').textContent()).toContain(language.date)
      expect(await response.text()).toContain(`<span>${await relative.textContent()}</span>`)
      expect(await relative.textContent()).not.toBe(later)
      await expect.poll(() => page.clock.fastForward(60_000).then(() => relative.textContent())).toBe(later)
      expect(errors).toEqual([])
    },
  )

  test.for([`/${locale}`, video, signIn])('%s is static, and fits a narrow screen', async (path) => {
    const { page, response } = await open(path, { viewport: { width: 320, height: 640 } })
    expect(response.headers()['x-nextjs-cache']).toBe('HIT')
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
    const { x } = await page.locator('.brand').boundingBox()
    expect(x > 160 ? 'rtl' : 'ltr').toBe(dir)
  })

  test('an unknown page is a 404 in this language', async () => {
    const { page, response } = await open(`/${locale}/nowhere`)
    expect({ status: response.status(), heading: await heading(page) }).toEqual({
      status: 404,
      heading: messages.notFound.title,
    })
  })

  const section = members.slice(3)
  const encodeAll = (text) => Buffer.from(text).toString('hex').replace(/../g, '%$&')
  const ways = [
    ['its translated path', members, signIn],
    ['the internal path', `/${locale}/members`, signIn],
    ...others.map((other) => [`the ${other.locale} path`, `/${locale}${other.members.slice(3)}`, signIn]),
    ['no prefix', section, signIn],
    ['a trailing slash', `${members}/`, signIn],
    ['a doubled slash', `/${locale}/${section}`, signIn],
    ['percent-encoding', `/${locale}/${encodeAll(section.slice(1))}`, signIn],
    ['an upper-case prefix', `/${locale.toUpperCase()}${section}`, signIn],
    ['a sub-path', `${members}/stick`, `${signIn}?note=stick`],
    ['an internal sub-path', `/${locale}/members/stick`, `${signIn}?note=stick`],
    ['a sub-path with no page', `/${locale}/members/stick/more`, `${signIn}?note=stick`],
    ['a dotted path that the proxy skips', `/${locale}/members/stick.html`, signIn],
  ]

  test.for(ways)('a stranger who comes by %s is sent to sign in', async ([, path, destination]) => {
    const { at, status, bodies } = await request(path, { 'accept-language': locale })
    expect({ at, status, leaks: leaks(bodies) }).toEqual({ at: destination, status: 200, leaks: [] })
  })

  test.for([`/${locale}/MEMBERS`, `/${locale}/Members/stick`, `/${locale}/members%2Fstick`])(
    'a stranger gets nothing from %s',
    async (path) => {
      const { at, status, bodies } = await request(path)
      expect(leaks(bodies)).toEqual([])
      expect(status === 404 || at.startsWith(signIn), `${status} at ${at}`).toBe(true)
    },
  )

  // Next.js answers these as it would its router: with status 200, and the refusal inside.
  test.for([`${members}.rsc`, `/${locale}/members.rsc`, `/${locale}/members/stick.rsc`])(
    'a stranger is refused %s',
    async (path) => {
      const { bodies } = await request(path)
      expect(leaks(bodies)).toEqual([])
      expect(bodies).toMatch(/NEXT_REDIRECT|NEXT_HTTP_ERROR_FALLBACK;404/)
    },
  )

  test("the router's own requests give the notes to a member alone", async () => {
    const cookie = sessionCookie(Date.now() + HOUR_MS)
    expect((await request(`${members}/stick`, { rsc: '1', cookie })).bodies).toContain(notes.stick.text)
    for (const headers of [{ rsc: '1' }, { rsc: '1', 'next-router-prefetch': '1' }]) {
      for (const path of [members, `${members}/stick`]) {
        const { at, bodies } = await request(path, headers)
        expect({ at: at.split('?')[0], leaks: leaks(bodies) }).toEqual({ at: signIn, leaks: [] })
      }
    }
    const pastProxy = await request(`/${locale}/members/stick.html`, { rsc: '1' })
    expect(pastProxy.bodies).toContain(`NEXT_REDIRECT;replace;${encodeURI(signIn)}`)
    expect(leaks(pastProxy.bodies)).toEqual([])
  })

  test('a forged, extended or expired cookie is refused', async () => {
    const soon = Date.now() + HOUR_MS
    const member = await request(members, { cookie: sessionCookie(soon) })
    expect({ at: member.at, showsNote: member.bodies.includes(notes.stick.title) }).toEqual({
      at: members,
      showsNote: true,
    })
    expect(member.headers.get('cache-control')).toContain('no-store')
    for (const cookie of [
      'session=true',
      `session=${soon}.`,
      sessionCookie(soon, 'another secret'),
      sessionCookie(soon).replace(soon, soon + HOUR_MS),
      sessionCookie(Date.now() - 1),
    ]) {
      for (const path of [members, `/${locale}/members/stick.html`]) {
        const { at, bodies } = await request(path, { cookie })
        expect({ cookie, at, leaks: leaks(bodies) }).toEqual({ cookie, at: signIn, leaks: [] })
      }
    }
  })

  test('signing in leads back to the note, and signing out closes it again', async () => {
    const { page, errors } = await open(`${members}/stick`)
    expect(await heading(page)).toBe(messages.signIn.title)
    await submitPassword(page, 'neap tide')
    expect(await page.locator('form [role=alert]').textContent()).toBe(messages.signIn.wrong)
    await submitPassword(page, PASSWORD)
    await expect.poll(() => heading(page)).toBe(notes.stick.title)
    expect(address(page.url())).toBe(`${members}/stick`)
    expect(await page.evaluate(() => document.cookie)).not.toContain('session')

    await page.getByRole('link', { name: messages.members.back }).click()
    await page.getByRole('button', { name: messages.members.signOut }).click()
    await expect.poll(() => address(page.url())).toBe(`/${locale}`)
    await page.getByRole('link', { name: messages.site.members }).click()
    await expect.poll(() => heading(page)).toBe(messages.signIn.title)
    expect(address(page.url())).toBe(signIn)
    expect(errors).toEqual([])
  })
})

test('the switcher keeps the video, and changes its track', async () => {
  const { page, errors } = await open(EN.video)
  await hydrated(page, '.languages a')
  for (const { locale, dir, video, messages } of [AR, ES, EN]) {
    await switchTo(page, locale)
    await expect.poll(() => heading(page)).toBe(messages.videos.tides.title)
    expect({ address: address(page.url()), dir: await page.getAttribute('html', 'dir') }).toEqual({
      address: video,
      dir,
    })
    await expect.poll(() => showing(page)).toEqual([locale])
  }
  expect(errors).toEqual([])
})

test('the switcher has translated paths before any script runs', async () => {
  const { page } = await open(ES.video, { javaScriptEnabled: false })
  const links = await page.$$eval('.languages a', (all) => all.map(({ href }) => href))
  expect(links.map(address)).toEqual(LANGUAGES.map(({ video }) => video))
})

test('the switcher keeps the note that a visitor is signing in for', async () => {
  const { page } = await open(`${ES.members}/pools`)
  await page.click('.languages [lang=ar][href*=pools]')
  await expect.poll(() => heading(page)).toBe(AR.messages.signIn.title)
  await submitPassword(page, PASSWORD)
  await expect.poll(() => heading(page)).toBe(AR.notes.pools.title)
})

test.for(['//localhost:1', 'http://localhost:1/', '/\\localhost:1', '../..'])(
  'signing in for the note %s stays on the site',
  async (note) => {
    const { page } = await open(`${ES.signIn}?${new URLSearchParams({ note })}`)
    await submitPassword(page, PASSWORD)
    await expect.poll(() => page.url()).toBe(site.origin + ES.members)
  },
)

test('without a secret, nobody is a member', async () => {
  const { origin, stop } = await startSite({ SESSION_SECRET: '', MEMBERS_PASSWORD: PASSWORD })
  onTestFinished(stop)
  const cookie = sessionCookie(Date.now() + HOUR_MS, '')
  expect((await request(EN.members, { cookie }, origin)).at).toBe(EN.signIn)
  const { page } = await open(EN.signIn, { origin })
  await submitPassword(page, PASSWORD)
  expect(await page.locator('form [role=alert]').textContent()).toContain('SESSION_SECRET')
})

test("the public pages are prerendered, and the members' pages are not", () => {
  const pages = Object.keys(readJson('.next/prerender-manifest.json').routes).filter((path) =>
    /^\/\w\w(\/|$)/.test(path),
  )
  const expected = LANGUAGES.flatMap(({ locale }) =>
    ['', '/sign-in', '/videos/tides'].map((path) => `/${locale}${path}`),
  )
  expect(new Set(pages)).toEqual(new Set(expected))
})

test("no public file, script or static page holds the members' notes", () => {
  const texts = (folder, pattern) =>
    readdirSync(join(SITE, folder), { recursive: true })
      .filter((name) => pattern.test(name))
      .map((name) => readFileSync(join(SITE, folder, name), 'utf8'))
  const served = [
    ...texts('public', /\.\w+$/),
    ...texts('.next/static', /\.js$/),
    ...texts('.next/server', /\.(html|rsc)$/),
  ].join()
  expect(served).toContain(AR.messages.home.title)
  expect(leaks(served)).toEqual([])
})
