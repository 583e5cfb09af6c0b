import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { connect, createServer as createTcpServer } from 'node:net'
import { createServer as createTlsServer } from 'node:tls'
import { onTestFinished } from 'vitest'
import { createProject } from './project.js'

/** Listens on loopback until the test ends, and returns the port. */
export async function listen(server) {
  const sockets = new Set()
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy()
    return new Promise((resolve) => server.close(resolve))
  })
  return server.address().port
}

function forward(socket, port) {
  const upstream = connect(port, '127.0.0.1')
  upstream.on('error', () => socket.destroy())
  socket.on('error', () => {}).on('close', () => upstream.destroy())
  socket.pipe(upstream).pipe(socket)
}

/**
 * An HTTP proxy that makes tunnels. `routes` maps a made-up "host:port" to a port on loopback, and every other
 * host is refused, so nothing leaves the machine. `login` is the "user:password" that it asks for.
 */
export async function startProxy(routes, { login } = {}) {
  const tunnels = []
  const server = createServer().on('connect', ({ url, headers }, socket) => {
    tunnels.push(url)
    if (login && headers['proxy-authorization'] !== `Basic ${btoa(login)}`)
      return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n')
    if (!routes[url]) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')
    socket.write('HTTP/1.1 200 Connection Established\r\n\r\n')
    return forward(socket, routes[url])
  })
  const host = `127.0.0.1:${await listen(server)}`
  return { host, url: `http://${host}`, tunnels }
}

/** A SOCKS5 proxy (RFC 1928) with no login, which leads every host name to `port` on loopback. */
export async function startSocksProxy(port) {
  const hosts = []
  const server = createTcpServer(async (socket) => {
    await once(socket, 'data')
    socket.write(Buffer.of(5, 0))
    const [request] = await once(socket, 'data')
    hosts.push(request.subarray(5, -2).toString())
    socket.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0))
    forward(socket, port)
  })
  return { host: `127.0.0.1:${await listen(server)}`, hosts }
}

/** Puts TLS in front of `port`, with a self-signed certificate for `host`. */
export async function startTls(host, port) {
  const { root, path } = createProject()
  const command = `req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem -subj /CN=${host} -addext subjectAltName=DNS:${host}`
  execFileSync('openssl', command.split(' '), { cwd: root, stdio: 'pipe' })
  const files = { key: readFileSync(path('key.pem')), cert: readFileSync(path('cert.pem')) }
  const server = createTlsServer(files, (socket) => forward(socket, port))
  return { port: await listen(server), certificateFile: path('cert.pem') }
}
