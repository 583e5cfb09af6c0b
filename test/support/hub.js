// Stands in for the Hugging Face hub, on loopback. As there, large files are on another host.
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createServer } from 'node:http'
import { join, sep } from 'node:path'
import { onTestFinished } from 'vitest'

export const COMMIT = 'c0ffee'.padEnd(40, '0')

const hash = (algorithm, ...parts) =>
  createHash(algorithm)
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest('hex')

async function listen(handler) {
  const server = createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const stop = () => server.close().closeAllConnections()
  onTestFinished(stop)
  return { origin: `http://127.0.0.1:${server.address().port}`, stop }
}

/** A folder's files, in the form that `startHub` takes for a model. */
export function readModel(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  )
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path))]),
  )
}

/**
 * `models` has each model's files by path. `intercept` gets each download as `{ path, content, response }`, and
 * returns true if it has answered.
 */
export async function startHub(models, intercept = () => false) {
  const requests = []
  /** The paths whose content was asked for, once for each time. */
  const downloads = []

  function read(incoming, host) {
    const [, model, revision, path] = /^(?:\/cache)?\/(.+?)\/resolve\/(.+?)\/(.+)$/.exec(incoming.url) ?? []
    const request = { host, method: incoming.method, model, revision, path, headers: incoming.headers }
    requests.push(request)
    const content = models[model]?.[path]
    return { ...request, content: content === undefined ? undefined : Buffer.from(content) }
  }

  function send({ method, headers, path, content }, response) {
    if (method === 'GET') downloads.push(path)
    if (method === 'GET' && intercept({ path, content, response })) return
    const from = Number(/^bytes=(\d+)-$/.exec(headers.range)?.[1] ?? 0)
    response.writeHead(from > 0 ? 206 : 200, { 'content-length': content.length - from })
    response.end(content.subarray(from))
  }

  const storage = await listen((incoming, response) => send(read(incoming, 'storage'), response))
  const hub = await listen((incoming, response) => {
    const request = read(incoming, 'hub')
    const { model, path, content } = request
    if (!content) return response.writeHead(models[model] ? 404 : 401).end()
    response.setHeader('x-repo-commit', COMMIT)
    if (path.endsWith('.onnx')) {
      const facts = { 'x-linked-size': content.length, 'x-linked-etag': `"${hash('sha256', content)}"` }
      return response.writeHead(302, { location: storage.origin + incoming.url, ...facts }).end()
    }
    if (!incoming.url.startsWith('/cache/'))
      return response.writeHead(307, { location: `/cache${incoming.url}` }).end()
    response.setHeader('etag', `"${hash('sha1', `blob ${content.length}\0`, content)}"`)
    send(request, response)
  })

  return { ...hub, requests, downloads }
}
