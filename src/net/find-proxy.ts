// Chooses the proxy for a URL from the environment, by curl's conventions.
import { BlockList, isIP } from 'node:net'

export type ProxyEnvironment = Readonly<Record<string, string | undefined>>

export interface ProxySetting {
  /** The variable that names the proxy. */
  name: string
  /** It may hold a password, so it must never be in a message. */
  value: string
}

/** A proxy cannot reach this machine. `0.0.0.0` is the address that local servers often print. */
const LOOPBACK = ['localhost', '127.0.0.0/8', '0.0.0.0', '::1', '::']

/** The lower-case form wins. */
function readVariable(env: ProxyEnvironment, name: string): ProxySetting | undefined {
  for (const form of [name.toLowerCase(), name]) {
    const value = env[form]?.trim()
    if (value) return { name: form, value }
  }
  return undefined
}

/** `range` is one address, or a block such as `10.0.0.0/8`. */
function isInRange(address: string, range: string): boolean {
  const [network = '', prefix] = range.split('/')
  const familyOf = (ip: string): 'ipv4' | 'ipv6' => (isIP(ip) === 6 ? 'ipv6' : 'ipv4')
  const maxBits = isIP(network) === 6 ? 128 : 32
  const bits = prefix ? Number(prefix) : maxBits
  if (isIP(network) === 0 || !Number.isInteger(bits) || bits < 0 || bits > maxBits) return false
  const list = new BlockList()
  list.addSubnet(network, bits, familyOf(network))
  return list.check(address, familyOf(address))
}

/** An entry of NO_PROXY is `*`, a domain with its subdomains, or an address range. It may end in a port. */
function matchesEntry(url: URL, entry: string): boolean {
  if (entry === '*') return true
  // The colons of an IPv6 address are followed by a port only if the address is in brackets.
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? []
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false
  const bare = (name: string): string => name.replace(/^\*?\.|\.$|[[\]]/g, '').toLowerCase()
  const host = bare(url.hostname)
  const wanted = bare(pattern)
  return isIP(host) === 0 ? host === wanted || host.endsWith(`.${wanted}`) : isInRange(host, wanted)
}

export function hasProxy(env: ProxyEnvironment): boolean {
  return (readVariable(env, 'HTTPS_PROXY') ?? readVariable(env, 'HTTP_PROXY')) !== undefined
}

/** Returns undefined if the URL is to be reached directly. */
export function findProxy(url: URL, env: ProxyEnvironment): ProxySetting | undefined {
  const exempt = [...LOOPBACK, ...(readVariable(env, 'NO_PROXY')?.value.split(/[\s,;]+/) ?? [])]
  if (!/^https?:$/.test(url.protocol) || exempt.some((entry) => matchesEntry(url, entry))) return undefined
  return readVariable(env, url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY')
}
