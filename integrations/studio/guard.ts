// The studio writes files and spends money, so it answers only its own page on this computer.
import type { IncomingMessage } from 'node:http'

const LOOPBACK_ADDRESS = /^(?:::1|(?:::ffff:)?127(?:\.\d{1,3}){3})$/
/** Any other name could be one that a web site has pointed at this computer. */
const LOOPBACK_HOST = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d{1,5})?$/i
/** A tunnel or a proxy connects from loopback on behalf of anyone. */
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip', 'via']

export const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

/** Returns why a request is refused, or undefined. A link on another site may open the page, and nothing else. */
export function whyRefused(
  { socket, headers, method }: IncomingMessage,
  isPage: boolean,
): string | undefined {
  const host = headers.host ?? String(headers[':authority'])
  if (!LOOPBACK_ADDRESS.test(socket.remoteAddress ?? '') || PROXY_HEADERS.some((name) => name in headers))
    return 'The studio answers only on the computer that runs it.'
  if (!LOOPBACK_HOST.test(host)) return 'Open the studio as localhost or 127.0.0.1.'
  const { origin, 'sec-fetch-site': site = 'none' } = headers
  const own = `${'encrypted' in socket ? 'https' : 'http'}://${host}`.toLowerCase()
  const isOwnOrigin = origin === undefined ? method === 'GET' || method === 'HEAD' : origin === own
  return isOwnOrigin && (isPage || site === 'same-origin' || site === 'none')
    ? undefined
    : 'The request came from another site.'
}
