import { once } from 'node:events'
import { createServer } from 'node:http'
import { text as readBody } from 'node:stream/consumers'
import { inspect } from 'node:util'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { describeFetchFailure } from '../../../src/net/describe-failure.ts'
import { createFetch } from '../../../src/net/fetch.ts'
import { findProxy } from '../../../src/net/find-proxy.ts'
import { listen, startProxy, startSocksProxy } from '../../support/proxy.js'

describe('the choice of a proxy', () => {
  const nameFor = (url, env) => findProxy(new URL(url), env)?.name

  test.each([
    ['https://a.test', { HTTPS_PROXY: 'p', HTTP_PROXY: 'p' }, 'HTTPS_PROXY'],
    ['http://a.test', { HTTPS_PROXY: 'p', HTTP_PROXY: 'p' }, 'HTTP_PROXY'],
    ['https://a.test', { HTTPS_PROXY: 'p', https_proxy: 'p' }, 'https_proxy'],
    ['https://a.test', { HTTPS_PROXY: 'p', https_proxy: ' ' }, 'HTTPS_PROXY'],
    ['http://a.test', { http_proxy: 'p' }, 'http_proxy'],
    ['https://a.test', { HTTP_PROXY: 'p' }, undefined],
    ['http://a.test', { HTTPS_PROXY: 'p' }, undefined],
    ['https://a.test', { HTTPS_PROXY: 'p', no_proxy: 'a.test' }, undefined],
  ])('%s with %j is %s', (url, env, name) => {
    expect(nameFor(url, env)).toBe(name)
  })

  test.each([
    'localhost',
    'app.localhost',
    '127.0.0.1',
    '127.8.0.2',
    '0.0.0.0',
    '[::1]',
    '[::ffff:127.0.0.1]',
  ])('%s never has one', (host) => {
    expect(nameFor(`http://${host}:11434`, { HTTP_PROXY: 'p' })).toBeUndefined()
  })

  test.each([
    ['*', 'api.a.test', true],
    ['b.test, A.test', 'api.a.test', true],
    ['.a.test', 'a.test', true],
    ['*.a.test', 'api.a.test.', true],
    ['a.test', 'nota.test', false],
    ['a.test:443', 'a.test', true],
    ['a.test:8443', 'a.test', false],
    ['192.0.2.0/24', '192.0.2.7', true],
    ['192.0.2.0/24', '198.51.100.7', false],
    ['2.7', '192.0.2.7', false],
    ['192.0.2.0/99,192.0.2.0/x,,', '192.0.2.7', false],
    ['2001:db8::1', '[2001:db8::1]', true],
    ['[2001:db8::1]:443', '[2001:db8::1]', true],
    ['b.test,', 'a.test', false],
  ])('NO_PROXY=%s exempts %s: %s', (list, host, isExempt) => {
    expect(nameFor(`https://${host}`, { HTTPS_PROXY: 'p', NO_PROXY: list }) === undefined).toBe(isExempt)
  })
})

/** Answers with what it was sent, compressed, or redirects to the URL after `/?to=`. */
const startEcho = () =>
  listen(
    createServer(async (request, response) => {
      const location = request.url.split('?to=')[1]
      if (location) return response.writeHead(307, { location }).end()
      const { host, authorization, 'proxy-authorization': login } = request.headers
      const echo = JSON.stringify({ host, authorization, login, body: await readBody(request) })
      return response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(echo))
    }),
  )

test('a request goes through the proxy, whose login the server never sees', async () => {
  const proxy = await startProxy({ 'a.test:80': await startEcho() }, { login: 'me:p@ss/100%' })
  const fetch = createFetch({ HTTP_PROXY: `me:p%40ss%2F100%@${proxy.host}` })
  const response = await fetch(new Request('http://a.test/', { method: 'POST', body: 'Hello' }))
  expect(response).toBeInstanceOf(Response)
  expect(await response.json()).toEqual({ host: 'a.test', body: 'Hello' })
})

test('a SOCKS proxy is given the name to resolve', async () => {
  const proxy = await startSocksProxy(await startEcho())
  const response = await createFetch({ HTTP_PROXY: `socks5h://${proxy.host}` })('http://a.test/')
  expect({ echo: await response.json(), hosts: proxy.hosts }).toEqual({
    echo: { host: 'a.test', body: '' },
    hosts: ['a.test'],
  })
})

test('each hop of a redirect has its own route, and a key stays with the first host', async () => {
  const port = await startEcho()
  const direct = `127.0.0.1:${port}`
  const proxy = await startProxy({ 'a.test:80': port })
  const fetch = createFetch({ HTTP_PROXY: proxy.url })
  const init = { method: 'POST', body: 'Hello', headers: { authorization: 'secret' } }
  const follow = async (from, to) => (await fetch(`http://${from}/?to=http://${to}/`, init)).json()
  expect(await follow(direct, 'a.test')).toEqual({ host: 'a.test', body: 'Hello' })
  expect(await follow('a.test', direct)).toEqual({ host: direct, body: 'Hello' })
  expect(new Set(proxy.tunnels)).toEqual(new Set(['a.test:80']))
  expect((await fetch(`http://${direct}/?to=http://a.test/`, { redirect: 'manual' })).status).toBe(307)
})

test('a proxy that never answers is blamed, and its connection is closed', async () => {
  const server = createServer()
  const closed = once(server, 'connect').then(([, socket]) => once(socket.resume(), 'end'))
  const fetch = createFetch({ HTTP_PROXY: `127.0.0.1:${await listen(server)}` })
  expect(await fetch('http://a.test/').catch(describeFetchFailure)).toMatchObject({
    cause: 'no connection was made in time, through the proxy in HTTP_PROXY',
  })
  await closed
})

test('an abort keeps its reason', async () => {
  const controller = new AbortController()
  const reason = new Error('Stopped')
  const proxy = await startProxy({ 'a.test:80': await listen(createServer(() => controller.abort(reason))) })
  const fetching = createFetch({ HTTP_PROXY: proxy.url })('http://a.test/', { signal: controller.signal })
  await expect(fetching).rejects.toBe(reason)
})

test.each([
  ['a wrong password', 'http://me:hunter2@PROXY', /HTTP_PROXY asks for a login \(407\)/, /password/, true],
  ['a host that it forbids', 'http://me:hunter1@PROXY', /HTTP_PROXY refused .*403/, /NO_PROXY/, true],
  ['a proxy that hangs up', 'http://me:hunter2@BROKEN', /through the proxy in HTTP_PROXY/, /NO_PROXY/, false],
  ['a slash in the password', 'http://me:hunter/2@PROXY', /HTTP_PROXY is not the URL/, /encoded/, true],
  ['a password that looks like a port', 'http://PROXY/hunter2@PROXY', /is not the URL/, /encoded/, true],
  ['an unknown scheme', 'ftp://me:hunter2@PROXY', /HTTP_PROXY is not the URL/, /http:/, true],
])('%s is explained, without the password', async (_, value, cause, hint, isPermanent) => {
  const proxy = await startProxy({}, { login: 'me:hunter1' })
  const brokenPort = await listen(createServer().on('connect', (__, socket) => socket.end()))
  const HTTP_PROXY = value.replaceAll('PROXY', proxy.host).replace('BROKEN', `127.0.0.1:${brokenPort}`)
  const error = await createFetch({ HTTP_PROXY })('http://a.test/').catch((failure) => failure)
  const failure = describeFetchFailure(error)
  expect(failure).toMatchObject({
    cause: expect.stringMatching(cause),
    hint: expect.stringMatching(hint),
    isPermanent,
  })
  expect(inspect({ error, failure }, { depth: 9 })).not.toContain('hunter')
})
