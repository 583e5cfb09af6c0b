import 'server-only'
import { getLocale } from 'next-intl/server'
import { cookies } from 'next/headers'
import { redirect } from '@/i18n/navigation'
import { signInRoute } from './routes'
import { isValidSession, SESSION_COOKIE } from './session'

interface Note {
  title: string
  text: string
}

/**
 * The only way to the members' notes, so the check holds for requests that the proxy never sees. They have a
 * catalog of their own because every page sends messages/ to the browser.
 *
 * @param wanted The note to come back to after signing in.
 */
export async function readNotes(wanted?: string): Promise<Map<string, Note>> {
  const locale = await getLocale()
  const session = (await cookies()).get(SESSION_COOKIE)?.value
  if (!isValidSession(session)) redirect({ locale, href: signInRoute(wanted) })
  const notes: Record<string, Note> = (await import(`../../content/members/${locale}.json`)).default
  return new Map(Object.entries(notes))
}
