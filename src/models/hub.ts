// A client for the Hugging Face hub's file downloads.
import { createHash, type Hash } from 'node:crypto'
import { mkdir, open } from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { CuesmithError, systemCode } from '../errors.ts'
import { describeFetchFailure } from '../net/describe-failure.ts'
import { createFetch } from '../net/fetch.ts'
import { type Environment, ModelError } from './model.ts'

const DEFAULT_ENDPOINT = 'https://huggingface.co'
const MAX_REDIRECTS = 10
const MAX_ATTEMPTS = 3
const RETRY_STEP_MS = 500
/** A connection that is silent for this long is given up. A mirror may first have to fetch the file itself. */
const STALL_MS = 60_000
/** The hub answers 401 for a model that does not exist, so as not to reveal private ones. */
const UNAVAILABLE = [401, 403, 404]
const COMMIT = /^[\da-f]{40}$/
const SHA256 = /^[\da-f]{64}$/

export interface HubFile {
  path: string
  /** The commit that it is in, or `main` if the hub does not say. */
  revision: string
  /** Undefined if the hub does not say. */
  bytes: number | undefined
  /** A large file's SHA-256, or git's hash of a small one. */
  checksum: string | undefined
}

export interface Hub {
  host: string
  /** Returns undefined if the hub has no such file, or does not give it to this user. */
  find(path: string, revision?: string): Promise<HubFile | undefined>
  /** Writes the file to `target` and verifies it. `onProgress` gets the number of bytes written so far. */
  download(file: HubFile, target: string, onProgress: (bytes: number) => void): Promise<void>
}

interface Connection {
  endpoint: URL
  token: string | undefined
  fetch: typeof fetch
  signal: AbortSignal
}

function readEndpoint(env: Environment): URL {
  const address = `${(env.HF_ENDPOINT || DEFAULT_ENDPOINT).replace(/\/+$/, '')}/`
  const url = URL.canParse(address) ? new URL(address) : undefined
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url
  throw new CuesmithError('E_AI_SERVICE', 'HF_ENDPOINT is not an http or https address without a password.', {
    hint: `Set it to one such as ${DEFAULT_ENDPOINT}, or unset it. A token goes in HF_TOKEN.`,
  })
}

function readToken(env: Environment): string | undefined {
  const token = env.HF_TOKEN?.trim()
  // The error that fetch throws for an invalid header would quote the token.
  if (!token || /^[!-~]+$/.test(token)) return token
  throw new CuesmithError('E_AI_SERVICE', 'HF_TOKEN holds a character that no token has.', {
    hint: 'Copy the token again, or unset it.',
  })
}

/** Follows redirects itself, so that the token goes to the hub alone and not to its storage hosts. */
async function request(
  { endpoint, token, fetch, signal }: Connection,
  path: string,
  method: 'GET' | 'HEAD',
  extraHeaders: Record<string, string> = {},
): Promise<Response> {
  let url = new URL(path, endpoint)
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    // A compressed reply has another length and ETag than the file.
    const headers = new Headers({ 'accept-encoding': 'identity', ...extraHeaders })
    if (token && url.origin === endpoint.origin) headers.set('authorization', `Bearer ${token}`)
    const response = await fetch(url.href, { method, headers, signal, redirect: 'manual' })
    const location = response.headers.get('location')
    if (response.status < 300 || response.status >= 400 || !location) return response
    // The hub describes a large file in the redirect to its storage.
    if (method === 'HEAD' && response.headers.has('x-linked-size')) return response
    await response.body?.cancel()
    url = new URL(location, url)
  }
  throw new Error('too many redirects')
}

async function findFile(
  connection: Connection,
  model: string,
  path: string,
  revision: string,
): Promise<HubFile | undefined> {
  const { status, headers } = await request(connection, `${model}/resolve/${revision}/${path}`, 'HEAD')
  if (UNAVAILABLE.includes(status)) return undefined
  if (status >= 400) throw new Error(`status ${status}`)
  const commit = COMMIT.exec(headers.get('x-repo-commit') ?? '')?.[0]
  const size = headers.get('x-linked-size') ?? headers.get('content-length')
  const etag = (headers.get('x-linked-etag') ?? headers.get('etag'))?.replace(/^W\/|"/g, '') ?? ''
  return {
    path,
    revision: commit ?? revision,
    bytes: size === null ? undefined : Number(size),
    // A plain file server names no commit, and its ETags mean something else.
    checksum: commit && (SHA256.test(etag) || (COMMIT.test(etag) && size)) ? etag : undefined,
  }
}

function startHash({ checksum, bytes }: HubFile): Hash {
  return checksum && COMMIT.test(checksum)
    ? createHash('sha1').update(`blob ${bytes}\0`)
    : createHash('sha256')
}

/** What earlier attempts have written of a file. */
interface Part {
  bytes: number
  hash: Hash
}

async function downloadRest(
  connection: Connection,
  { model, file, target }: { model: string; file: HubFile; target: string },
  part: Part,
  onChunk: () => void,
): Promise<void> {
  const restart = (): Part => Object.assign(part, { bytes: 0, hash: startHash(file) })
  const range = part.bytes > 0 ? { range: `bytes=${part.bytes}-` } : undefined
  const response = await request(connection, `${model}/resolve/${file.revision}/${file.path}`, 'GET', range)
  if (!response.ok || !response.body) throw new Error(`status ${response.status} for ${file.path}`)
  if (response.status !== 206) restart()
  const handle = await open(target, part.bytes > 0 ? 'a' : 'w')
  try {
    for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
      await handle.appendFile(chunk)
      part.hash.update(chunk)
      part.bytes += chunk.length
      onChunk()
    }
    await handle.datasync()
  } finally {
    await handle.close()
  }
  const hasSize = file.bytes === undefined || part.bytes === file.bytes
  if (hasSize && (!file.checksum || part.hash.digest('hex') === file.checksum)) return
  restart()
  throw new Error(`${file.path} arrived damaged`)
}

function describeFailure(model: string, host: string, error: unknown): ModelError {
  const { cause: reason, hint: advice, isPermanent } = describeFetchFailure(error)
  const hint = isPermanent
    ? advice
    : 'Try again, set HF_ENDPOINT to a mirror, or set "model" to a folder that holds the model.'
  return new ModelError(`${model} could not be downloaded from ${host}: ${reason}.`, { hint, cause: error })
}

/** `model` must be a valid name, since it becomes part of a URL. */
export function connectToHub(model: string, env: Environment, signal: AbortSignal): Hub {
  const endpoint = readEndpoint(env)
  const common = { endpoint, token: readToken(env), fetch: createFetch(env) }

  /** `attempt` calls `onActivity` to show that its connection is alive. */
  async function retry<T>(
    attempt: (connection: Connection, onActivity: () => void) => Promise<T>,
  ): Promise<T> {
    for (let attempts = 1; ; attempts++) {
      signal.throwIfAborted()
      const controller = new AbortController()
      const abort = (): void => controller.abort(new Error('the connection stalled'))
      const timer = setTimeout(abort, STALL_MS)
      signal.addEventListener('abort', abort)
      try {
        return await attempt({ ...common, signal: controller.signal }, () => timer.refresh())
      } catch (error) {
        signal.throwIfAborted()
        // fetch wraps the network's errors, so one with a system code is the disk's.
        if (systemCode(error) !== undefined || error instanceof CuesmithError) throw error
        if (attempts === MAX_ATTEMPTS) throw describeFailure(model, endpoint.host, error)
      } finally {
        clearTimeout(timer)
        signal.removeEventListener('abort', abort)
        // Frees the connection of a reply that was not read.
        controller.abort()
      }
      await sleep(attempts * RETRY_STEP_MS, undefined, { signal }).catch(() => signal.throwIfAborted())
    }
  }

  return {
    host: endpoint.host,
    find: (path, revision = 'main') => retry((connection) => findFile(connection, model, path, revision)),
    async download(file, target, onProgress) {
      await mkdir(dirname(target), { recursive: true })
      const part = { bytes: 0, hash: startHash(file) }
      await retry((connection, onActivity) =>
        downloadRest(connection, { model, file, target }, part, () => {
          onActivity()
          onProgress(part.bytes)
        }),
      )
    },
  }
}
