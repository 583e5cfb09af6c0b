// Installs a project of test/frameworks/projects, and runs its commands.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFailed, onTestFinished } from 'vitest'
import { cleanEnv, openProject, start } from '../support/project.js'

const FOLDER = process.env.CUESMITH_TEST_FRAMEWORKS
const QUIET = {
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  NO_UPDATE_NOTIFIER: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  NUXT_TELEMETRY_DISABLED: '1',
  // Vitest sets these for its own tests, and frameworks would take them for theirs.
  ...Object.fromEntries(['TEST', 'MODE', 'DEV', 'PROD', 'SSR', 'BASE_URL'].map((name) => [name, undefined])),
}

/** A server that is still starting may never answer a request. */
export const ANSWER_MS = 10_000

const tool = (path) => [process.execPath, join(FOLDER, 'tools/node_modules', path)]
const PNPM = tool('pnpm/bin/pnpm.cjs')
const YARN = tool('@yarnpkg/cli-dist/bin/yarn.js')

/** `install` takes the versions of the project's lock file, if it has one. `exec` starts a program of a package. */
const MANAGERS = {
  npm: {
    install: [
      'npm',
      'install',
      '--no-save',
      '--ignore-scripts',
      '--prefer-offline',
      '--no-audit',
      './cuesmith.tgz',
    ],
    exec: ['npm', 'exec', '--no', '--'],
  },
  pnpm: {
    install: [...PNPM, 'install', '--no-frozen-lockfile', '--ignore-scripts'],
    exec: [...PNPM, 'exec'],
  },
  yarn: { install: [...YARN, 'install'], exec: [...YARN, 'run'] },
}

async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** `app` is the folder in the project where its commands run. */
export async function installProject(name, { manager = 'npm', app = '.', env: own } = {}) {
  const project = openProject(join(FOLDER, name))
  const { install, exec } = MANAGERS[manager]
  const env = { ...QUIET, ...own }

  async function runProgram([command, ...args], options) {
    const { code, stdout, stderr } = await start(command, args, {
      cwd: project.path(options?.app ?? app),
      env: { ...env, ...options?.env },
    }).done
    return { code, output: stdout + stderr }
  }
  const toProgram = (command) => (command.startsWith('node ') ? [] : exec).concat(command.split(' '))

  /** Starts a server until the test ends. `PORT` in the command stands for a free port. */
  async function serve(command, base = '/site/') {
    const port = String(await findFreePort())
    const [program, ...args] = toProgram(command.replace('PORT', port))
    // In a process group of its own, which also holds the processes that it starts.
    const child = spawn(program, args, {
      cwd: project.path(app),
      env: cleanEnv({ ...env, PORT: port, HOST: '127.0.0.1' }),
      detached: true,
    })
    const server = { url: `http://127.0.0.1:${port}${base}`, output: '' }
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.output += text))
    const closed = once(child, 'close')
    onTestFailed(() => console.log(`${command}:\n${server.output}`))
    onTestFinished(async () => {
      const stop = (signal) => child.stdout.readable && process.kill(-Number(child.pid), signal)
      // Vite removes its lock on the project only if it is asked to stop.
      stop('SIGTERM')
      const timer = setTimeout(stop, ANSWER_MS, 'SIGKILL')
      await closed
      clearTimeout(timer)
    })
    const getStatus = () =>
      fetch(server.url, { headers: { accept: 'text/html' }, signal: AbortSignal.timeout(ANSWER_MS) }).then(
        ({ status }) => status,
        () => child.exitCode ?? undefined,
      )
    await expect.poll(getStatus).toBe(200)
    return server
  }

  // A kept install stays, but for the package under test.
  for (const entry of existsSync(project.root) ? readdirSync(project.root) : [])
    if (entry !== 'node_modules' || manager !== 'npm') project.remove(entry)
  for (const folder of ['cuesmith', '.cache/cuesmith', '.vite', '.package-lock.json'])
    rmSync(project.path(`node_modules/${folder}`), { recursive: true, force: true })
  cpSync(join(import.meta.dirname, 'projects', name), project.root, { recursive: true })
  cpSync(join(FOLDER, 'cuesmith.tgz'), project.path('cuesmith.tgz'))
  const installed = await runProgram(install, { app: '.' })
  if (installed.code !== 0) throw new Error(installed.output)

  const attempt = (command, options) => runProgram(toProgram(command), options)
  return {
    ...project,
    installOutput: installed.output,
    serve,
    attempt,
    /** Returns the output of a command that must pass. */
    async run(command, options) {
      const { code, output } = await attempt(command, options)
      if (code !== 0) throw new Error(`${command} failed:\n${output}`)
      return output
    },
  }
}

/** Players fetch icons from their own sites, which a test must not depend on. */
export async function keepOnLoopback(page) {
  await page.route(
    ({ protocol, hostname }) => protocol.startsWith('http') && hostname !== '127.0.0.1',
    (route) => route.abort(),
  )
}
