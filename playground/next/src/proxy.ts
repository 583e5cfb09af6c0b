import { hasLocale } from 'next-intl'
import createMiddleware from 'next-intl/middleware'
import { type NextRequest, NextResponse } from 'next/server'
import { routing } from './i18n/routing'
import { isNoteId } from './members/routes'
import { isValidSession, SESSION_COOKIE } from './members/session'

const localize = createMiddleware(routing)

export default function proxy(request: NextRequest) {
  const response = localize(request)
  // The browser will be back with the path in its proper form.
  if (!response.ok) return response

  // The path that next-intl resolved is the same in every language, so no list of translations can lag.
  const { pathname } = new URL(response.headers.get('x-middleware-rewrite') ?? request.url)
  const [, locale, section, note] = pathname.split('/')
  if (section !== 'members' || !hasLocale(routing.locales, locale)) return response
  if (isValidSession(request.cookies.get(SESSION_COOKIE)?.value)) return response

  // The next request translates this path. `getPathname` would bring in next/root-params, which a proxy cannot load.
  const signIn = new URL(`/${locale}/sign-in`, request.url)
  if (isNoteId(note)) signIn.searchParams.set('note', note)
  return NextResponse.redirect(signIn)
}

// Skipping files also skips any page with a dot in its path. members/notes.ts guards those.
export const config = { matcher: '/((?!_next/|.*\\..*).*)' }
