// A demo of signing in: one shared password, no accounts, no limit on attempts, and no way to revoke a session
// but to change the secret. A real site puts its authentication library here.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto'

export const SESSION_COOKIE = 'session'
export const SESSION_SECONDS = 8 * 60 * 60

const MIN_SECRET_LENGTH = 32

/** There is no default, because anyone could sign a cookie with a secret from the repository. */
function readSettings() {
  const { SESSION_SECRET: secret = '', MEMBERS_PASSWORD: password } = process.env
  return secret.length >= MIN_SECRET_LENGTH && password ? { secret, password } : undefined
}

/** Compares digests, since `timingSafeEqual` throws when lengths differ. */
function isSame(given: string, expected: string) {
  const digest = (text: string) => createHash('sha256').update(text).digest()
  return timingSafeEqual(digest(given), digest(expected))
}

function sign(expiresMs: number, secret: string) {
  return `${expiresMs}.${createHmac('sha256', secret).update(String(expiresMs)).digest('base64url')}`
}

export function createSession(password: string): { session: string } | { refusal: 'closed' | 'wrong' } {
  const settings = readSettings()
  if (!settings) return { refusal: 'closed' }
  if (!isSame(password, settings.password)) return { refusal: 'wrong' }
  return { session: sign(Date.now() + SESSION_SECONDS * 1000, settings.secret) }
}

export function isValidSession(session = '') {
  const settings = readSettings()
  const expiresMs = Number.parseInt(session, 10)
  return settings !== undefined && expiresMs > Date.now() && isSame(session, sign(expiresMs, settings.secret))
}
