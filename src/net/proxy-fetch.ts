// Node's fetch, with its connections made by undici's agents. Only a request that needs a proxy loads this.
import { unescape } from 'node:querystring'
import { Agent, type Dispatcher, errors, Pool, ProxyAgent } from 'undici'
import { memoise } from '../text/memoise.ts'
import { ProxyError } from './describe-failure.ts'
import { findProxy, type ProxyEnvironment } from './find-proxy.ts'

/** As long as Node waits for a direct connection. */
const TUNNEL_TIMEOUT_MS = 10_000

/** Returns undefined for a value that is not a proxy's URL. A host and port alone mean an HTTP proxy. */
function parseProxyUrl(value: string): URL | undefined {
  // undici always lets a SOCKS proxy resolve names, which is what curl's `socks5h` asks for.
  const href = value.includes('://') ? value.replace(/^socks5h:/i, 'socks5:') : `http://${value}`
  const url = URL.canParse(href) ? new URL(href) : undefined
  // An "@" after the host means that an unescaped "/", "?" or "#" in the password has cut the URL short.
  const isCutShort = url !== undefined && `${url.pathname}${url.search}${url.hash}`.includes('@')
  return url && /^(?:https?|socks5):$/.test(url.protocol) && !isCutShort ? url : undefined
}

/**
 * Opens the tunnels. By default undici waits five minutes for a proxy that never answers, and that keeps the
 * process alive even after the request is aborted.
 */
function createTunnelPool(origin: URL, options: object): Dispatcher {
  const pool = new Pool(origin, { ...options, headersTimeout: TUNNEL_TIMEOUT_MS })
  const connect = pool.connect.bind(pool)
  return Object.assign(pool, {
    connect: (request: Dispatcher.ConnectOptions) =>
      connect(request).catch((error: unknown) => {
        // Left as it is, this error would be taken for a slow server's.
        throw error instanceof errors.HeadersTimeoutError
          ? new Error('no connection was made in time')
          : error
      }),
  })
}

function createProxyAgent(url: URL): Dispatcher {
  const uri = `${url.protocol}//${url.host}`
  // undici's own reading of the URL ignores a name without a password, and throws on a bare "%".
  const username = unescape(url.username)
  const password = unescape(url.password)
  if (url.protocol === 'socks5:') return new ProxyAgent(Object.assign({ uri }, { username, password }))
  const token = username ? `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` : undefined
  return new ProxyAgent({ uri, token, clientFactory: createTunnelPool })
}

export function createProxyFetch(env: ProxyEnvironment): typeof fetch {
  const directAgent = new Agent()
  const agentOf = memoise((value) => {
    const url = parseProxyUrl(value)
    return url && createProxyAgent(url)
  })

  return async (input, init) => {
    /** The proxy of the latest hop. A redirect may lead to a host with another proxy, or with none. */
    let proxyName: string | undefined
    const dispatch: Dispatcher['dispatch'] = (options, handler) => {
      const proxy = findProxy(new URL(options.origin ?? ''), env)
      proxyName = proxy?.name
      const agent = proxy ? agentOf(proxy.value) : directAgent
      if (!agent) throw Object.assign(new Error('it is not the URL of a proxy'), { code: 'ERR_PROXY_URL' })
      return agent.dispatch(options, handler)
    }
    // `dispatch` is all that fetch calls of a dispatcher.
    const routing: object = { dispatcher: { dispatch } }
    try {
      return await fetch(input, { ...init, ...routing })
    } catch (error) {
      const isNetworkError = error instanceof TypeError && error.cause !== undefined
      throw isNetworkError && proxyName !== undefined ? new ProxyError(proxyName, error) : error
    }
  }
}
