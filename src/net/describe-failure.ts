// Says why a fetch failed. Its own message is always "fetch failed", and the reason is several causes deep.
import { messageOf } from '../errors.ts'

/** A fetch through a proxy failed. It names the proxy's variable only, since the URL may hold a password. */
export class ProxyError extends TypeError {
  readonly variable: string

  constructor(variable: string, cause: unknown) {
    super(`fetch failed through the proxy in ${variable}`, { cause })
    this.variable = variable
  }
}

export interface FetchFailure {
  /** A phrase, such as "connect ECONNREFUSED 127.0.0.1:8080". */
  cause: string
  /** The system's or undici's code, such as `ECONNREFUSED`. Empty if there is none. */
  code: string
  /** What to do, in whole sentences. */
  hint: string
  /** Trying again cannot help until a setting is changed. */
  isPermanent: boolean
}

const UNKNOWN_AUTHORITY =
  /^(?:UNABLE_TO_(?:GET_ISSUER_CERT|VERIFY_LEAF)|(?:DEPTH_ZERO_)?SELF_SIGNED_CERT|CERT_UNTRUSTED)/
const BAD_CERTIFICATE = /^(?:CERT_|ERR_TLS_CERT_)/
/** undici gives the status of a refused tunnel only in its message. */
const REFUSED_TUNNEL = /^Proxy response \((\d+)\)/
const PROXY_AUTHENTICATION_REQUIRED = 407

/** The error and its causes, from the outermost. */
function listCauses(error: unknown): unknown[] {
  if (error instanceof AggregateError) return listCauses(error.errors[0])
  return error instanceof Error && error.cause !== undefined ? [error, ...listCauses(error.cause)] : [error]
}

function describeProxyFailure(variable: string, { cause, code }: FetchFailure): FetchFailure {
  const proxy = `the proxy in ${variable}`
  if (code === 'ERR_PROXY_URL') {
    const hint = `Write it as http://host:port or http://user:password@host:port, with any "/", "?" or "#" in the password percent-encoded.`
    return { cause: `${variable} is not the URL of a proxy`, code, hint, isPermanent: true }
  }
  const status = Number(REFUSED_TUNNEL.exec(cause)?.[1])
  if (status === PROXY_AUTHENTICATION_REQUIRED) {
    const hint = `Check the name and password in ${variable}: http://user:password@host:port.`
    return { cause: `${proxy} asks for a login (${status})`, code, hint, isPermanent: true }
  }
  return {
    cause: status ? `${proxy} refused the connection (${status})` : `${cause}, through ${proxy}`,
    code,
    hint: `Check ${variable}, or add the host to NO_PROXY to reach it directly.`,
    isPermanent: status >= 400 && status < 500 && status !== 408 && status !== 429,
  }
}

export function describeFetchFailure(error: unknown): FetchFailure {
  const causes = listCauses(error)
  const deepest = causes.at(-1)
  const cause = messageOf(deepest)
  const code = deepest instanceof Error && 'code' in deepest ? String(deepest.code) : ''
  if (UNKNOWN_AUTHORITY.test(code)) {
    // Node reads the variable as it starts, which is before any .env file is read.
    const hint =
      "If a company's proxy or your own authority signs its certificate, set NODE_EXTRA_CA_CERTS to that authority's PEM file, in the shell and not in .env."
    return { cause, code, hint, isPermanent: true }
  }
  if (BAD_CERTIFICATE.test(code))
    return { cause, code, hint: "Check the address, and this machine's clock.", isPermanent: true }
  const hint = 'Check the address and the network, then try again.'
  const failure = { cause, code, hint, isPermanent: false }
  const proxyError = causes.find((each) => each instanceof ProxyError)
  return proxyError ? describeProxyFailure(proxyError.variable, failure) : failure
}
