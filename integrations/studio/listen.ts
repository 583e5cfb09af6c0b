import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { CuesmithError, messageOf, systemCode } from '../../src/errors.ts'

const USUAL_PORT = 4747
const PORTS_TRIED = 20

export async function listenOnLoopback(
  handle: RequestListener,
  port?: number,
): Promise<{ url: string; server: Server }> {
  const server = createServer(handle)
  for (let tried = 0; ; tried++) {
    try {
      await once(server.listen(port ?? USUAL_PORT + tried, '127.0.0.1'), 'listening')
      return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server }
    } catch (cause) {
      if (port === undefined && tried < PORTS_TRIED && systemCode(cause) === 'EADDRINUSE') continue
      throw new CuesmithError('E_IO', `The studio cannot start: ${messageOf(cause)}.`, {
        hint: 'Choose another port with --port.',
        cause,
      })
    }
  }
}
