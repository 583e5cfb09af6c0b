import type { Route } from '@/i18n/navigation'

export const isNoteId = (value: unknown): value is string =>
  typeof value === 'string' && /^[a-z\d-]+$/.test(value)

/** The sign-in page, which remembers a note's id and never an address, so it cannot lead off the site. */
export function signInRoute(note?: string): Route {
  return isNoteId(note) ? { pathname: '/sign-in', query: { note } } : { pathname: '/sign-in' }
}

/** Where a visitor goes after signing in. */
export function membersRoute(note: unknown): Route {
  return isNoteId(note) ? { pathname: '/members/[note]', params: { note } } : { pathname: '/members' }
}
