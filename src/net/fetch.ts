// The one way onto the network. Node's own fetch ignores HTTPS_PROXY and its relatives.
import { findProxy, hasProxy, type ProxyEnvironment } from './find-proxy.ts'

const REDIRECTS = new Set([301, 302, 303, 307, 308])

/** Returns a fetch that goes through the proxy that `env` names. `describeFetchFailure` explains its errors. */
export function createFetch(env: ProxyEnvironment): typeof fetch {
  let proxyFetch: Promise<typeof fetch> | undefined
  return async (input, init) => {
    if (!hasProxy(env)) return fetch(input, init)
    const isRequest = input instanceof Request
    if (!findProxy(new URL(isRequest ? input.url : input), env)) {
      if ((init?.redirect ?? (isRequest ? input.redirect : 'follow')) !== 'follow') return fetch(input, init)
      const response = await fetch(isRequest ? input.clone() : input, { ...init, redirect: 'manual' })
      if (!REDIRECTS.has(response.status)) return response
      // A mirror in NO_PROXY may redirect to a host that needs the proxy. Start again, choosing at each hop.
      await response.body?.cancel()
    }
    proxyFetch ??= import('./proxy-fetch.ts').then(({ createProxyFetch }) => createProxyFetch(env))
    return (await proxyFetch)(input, init)
  }
}
