import { execFile, execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative, sep } from 'node:path'
import { onTestFinished } from 'vitest'
import { build } from '../../src/index.ts'
import { parseSrt } from './cues.js'
import { readEnvelope } from './envelope.js'

export const ROOT = join(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'dist/cli.js')

export function makeFolder() {
  return realpathSync(mkdtempSync(join(tmpdir(), 'cuesmith-test-')))
}

/** Without the developer's keys and git settings, which must neither reach a test nor be spent by one. */
export function cleanEnv(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) =>
      !/^(?:GIT_|OPENAI_|AZURE_|SUBX_|CUESMITH_|GITHUB_|FORCE_COLOR|NODE_ENV|VITEST)|_(?:API|AUTH)_KEY$/.test(
        name,
      ),
  )
  return { ...Object.fromEntries(kept), GIT_CONFIG_GLOBAL: '/dev/null', ...extra }
}

/** Starts a program. `done` resolves to its exit code and output, and never rejects. */
export function start(command, args, { env, input, ...options }) {
  let child
  const done = new Promise((resolve) => {
    child = execFile(
      command,
      args,
      { ...options, env: cleanEnv(env), maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    )
    child.stdin.on('error', () => {}).end(input)
  })
  return { child, done }
}

export function openProject(root) {
  const path = (file) => join(root, file)
  const project = {
    root,
    path,
    has: (file) => existsSync(path(file)),
    read: (file) => readFileSync(path(file), 'utf8'),
    cues: (file) => parseSrt(project.read(file)),
    texts: (file) => project.cues(file).map(({ text }) => text),
    remove: (file) => rmSync(path(file), { recursive: true }),
    write(file, content) {
      mkdirSync(dirname(path(file)), { recursive: true })
      writeFileSync(
        path(file),
        typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
      )
    },
    replace(file, from, to) {
      const text = project.read(file)
      if (!text.includes(from)) throw new Error(`${file} does not hold ${JSON.stringify(from)}:\n${text}`)
      project.write(
        file,
        text.replace(from, () => to),
      )
    },
    move(from, to) {
      mkdirSync(dirname(path(to)), { recursive: true })
      renameSync(path(from), path(to))
    },
    /** Every file's content, by path. */
    snapshot(folder = '.') {
      const entries = readdirSync(path(folder), { recursive: true, withFileTypes: true }).filter((entry) =>
        entry.isFile(),
      )
      const files = entries.map((entry) =>
        relative(root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'),
      )
      return Object.fromEntries(
        files
          .filter((file) => !/^(?:\.git|node_modules)\//.test(file))
          .map((file) => [file, readFileSync(path(file), 'latin1')]),
      )
    },
    build: (config, options) => build({ cwd: root, config, ...options }),
    /** The error of a build that must fail. */
    failure: (config, options) =>
      project.build(config, options).then(
        () => Promise.reject(new Error('The build passed.')),
        (error) => error,
      ),
    startCli: (args, options) =>
      start(process.execPath, [CLI, ...args], {
        cwd: root,
        ...options,
        env: { XDG_STATE_HOME: path('node_modules/.state'), ...options?.env },
      }),
    cli: (args, options) => project.startCli(args, options).done,
    async json(args, options) {
      const { code, stdout, stderr } = await project.cli(['--output', 'json', ...args], options)
      return { code, stderr, ...readEnvelope(stdout) }
    },
    git: (...args) =>
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
        cwd: root,
        env: cleanEnv(),
        encoding: 'utf8',
        stdio: 'pipe',
      }),
    initGit() {
      project.git('init', '-q')
      // git before 2.28 has no option or setting for the first branch's name.
      project.git('symbolic-ref', 'HEAD', 'refs/heads/main')
    },
    commit() {
      if (!project.has('.git')) project.initGit()
      project.git('add', '-A')
      project.git('commit', '-qm', 'change')
    },
  }
  return project
}

/** A project in a new folder, removed when the test ends. */
export function createProject(files = {}) {
  const project = openProject(makeFolder())
  onTestFinished(() => rmSync(project.root, { recursive: true, force: true, maxRetries: 3 }))
  for (const [file, content] of Object.entries({ 'package.json': { type: 'module' }, ...files }))
    project.write(file, content)
  return project
}

export const codes = (items) => items.map(({ code }) => code)
