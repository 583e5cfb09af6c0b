import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ROOT } from '../../scripts/setup.js'

export const SITE = join(ROOT, 'playground/next')

/** At 10:30 UTC it is still yesterday here, and already tomorrow in Kiritimati. */
const SERVER_ZONE = 'Pacific/Pago_Pago'

// Vitest sets NODE_ENV to "test", which Next.js would keep.
const environment = (extra) => ({ ...process.env, NODE_ENV: 'production', TZ: SERVER_ZONE, ...extra })

/** Runs the site's own build script, with nothing left of what cuesmith delivered before. */
export async function buildSite() {
  rmSync(join(SITE, 'public/subtitles'), { recursive: true, force: true })
  const options = { cwd: SITE, env: environment(), shell: process.platform === 'win32' }
  await promisify(execFile)('npm', ['run', 'build'], options).catch((error) => {
    throw new Error(`The site did not build.\n${error.stdout}${error.stderr}`, { cause: error })
  })
}

/** Serves the built site on a free port. */
export async function startSite(env, cwd = SITE) {
  const args = [
    join(SITE, 'node_modules/next/dist/bin/next'),
    'start',
    '--hostname',
    'localhost',
    '--port',
    '0',
  ]
  const server = spawn(process.execPath, args, { cwd, env: environment(env) })
  const exited = once(server, 'exit')
  let output = ''
  const origin = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk
      const address = /(http:\/\/localhost:\d+).*Ready/s.exec(output)?.[1]
      if (address) resolve(address)
    }
    server.stdout.on('data', read)
    server.stderr.on('data', read)
    server.on('exit', () => reject(new Error(`The site did not start.\n${output}`)))
  })
  const stop = async () => {
    // Asked politely, Next.js waits for connections that are kept alive.
    server.kill('SIGKILL')
    await exited
  }
  return { origin, stop }
}
