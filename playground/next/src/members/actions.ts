'use server'

import { hasLocale } from 'next-intl'
import { cookies, headers } from 'next/headers'
import { redirect } from '@/i18n/navigation'
import { routing } from '@/i18n/routing'
import { membersRoute } from './routes'
import { createSession, SESSION_COOKIE, SESSION_SECONDS } from './session'

/** An action cannot read next/root-params, so its form says the language. */
function readLocale(form: FormData) {
  const locale = form.get('locale')
  return hasLocale(routing.locales, locale) ? locale : routing.defaultLocale
}

export async function signIn(_previous: unknown, form: FormData) {
  const password = form.get('password')
  const result = createSession(typeof password === 'string' ? password : '')
  if ('refusal' in result) return result.refusal
  const jar = await cookies()
  jar.set(SESSION_COOKIE, result.session, {
    httpOnly: true,
    sameSite: 'lax',
    secure: (await headers()).get('x-forwarded-proto') === 'https',
    maxAge: SESSION_SECONDS,
  })
  return redirect({ locale: readLocale(form), href: membersRoute(form.get('note')) })
}

export async function signOut(form: FormData) {
  const jar = await cookies()
  jar.delete(SESSION_COOKIE)
  redirect({ locale: readLocale(form), href: '/' })
}
