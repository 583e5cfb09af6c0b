// What `npm start` and `npm test` need on a fresh clone. It uses only Node's own modules, since it
// runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { existsSync, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline/promises'

export const ROOT = join(import.meta.dirname, '..')

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const endings = process.platform === 'win32' ? ['.exe', ''] : ['']
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find(existsSync)
}

export function findChromium() {
  const apps = ['Chromium', 'Google Chrome'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`)
  return (
    process.env.CHROMIUM_PATH ??
    findProgram('chromium', 'chromium-browser', 'google-chrome') ??
    apps.find(existsSync)
  )
}

function hasApertiumPair() {
  return spawnSync('apertium', ['-l'], { encoding: 'utf8' }).stdout?.includes('eng-spa') ?? false
}

/** Homebrew has Apertium but none of its language pairs. */
export const TOOLS = {
  ffmpeg: { isPresent: () => findProgram('ffmpeg'), apt: ['ffmpeg'], brew: ['ffmpeg'] },
  apertium: { isPresent: hasApertiumPair, apt: ['apertium', 'apertium-eng-spa'] },
  chromium: { isPresent: findChromium, apt: ['chromium'], brew: ['chromium'] },
}

export function run(command, args, options = {}) {
  return spawnSync(command, args, { stdio: 'inherit', cwd: ROOT, ...options }).status ?? 1
}

/** Runs npm through Node where it can, because on Windows `npm` is a script that needs a shell. */
export function npm(args, options) {
  const cli = process.env.npm_execpath
  return /npm-cli\.js$/.test(cli ?? '')
    ? run(process.execPath, [cli, ...args], options)
    : run('npm', args, options)
}

function exitOnFailure(status) {
  if (status !== 0) process.exit(status)
}

async function mayInstall() {
  if (!process.stdin.isTTY) return true
  const prompt = createInterface({ input: process.stdin, output: process.stdout })
  const answer = await prompt.question('Run that now? [Y/n] ')
  prompt.close()
  return !/^n/i.test(answer.trim())
}

function sudoPrefix() {
  if (process.getuid?.() === 0) return []
  // Without a terminal nobody can type a password, so sudo must fail and not wait.
  return process.stdin.isTTY ? ['sudo'] : ['sudo', '-n']
}

function installCommands(tools) {
  if (findProgram('apt-get')) {
    const sudo = sudoPrefix()
    const install = [
      'apt-get',
      'install',
      '-y',
      '-qq',
      '--no-install-recommends',
      ...tools.flatMap(({ apt }) => apt),
    ]
    return [
      [...sudo, 'apt-get', 'update', '-qq'],
      [...sudo, ...install],
    ]
  }
  const formulas = tools.flatMap(({ brew }) => brew ?? [])
  return findProgram('brew') && formulas.length > 0 ? [['brew', 'install', ...formulas]] : []
}

/** Installs the missing ones of `wanted`, a table like `TOOLS`. Where it cannot, it prints the command and continues. */
export async function installTools(wanted) {
  const missing = () => Object.entries(wanted).filter(([, { isPresent }]) => !isPresent())
  const names = (entries) => entries.map(([name]) => name).join(', ')
  const absent = missing()
  if (absent.length === 0) return
  const commands = installCommands(absent.map(([, tool]) => tool))
  if (commands.length > 0) {
    console.log(
      `Missing: ${names(absent)}. To install:\n${commands.map((words) => `  ${words.join(' ')}`).join('\n')}`,
    )
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
    if (await mayInstall()) for (const [command, ...args] of commands) run(command, args, { env })
  }
  const left = missing()
  if (left.length === 0) return
  console.log(`Going on without ${names(left)}. On Debian or Ubuntu, this installs it:`)
  console.log(`  sudo apt-get install ${left.flatMap(([, { apt }]) => apt).join(' ')}`)
}

/** Installs a folder's packages unless they are newer than `manifest`. */
export function installPackages(folder, manifest, command) {
  const installed = statSync(join(folder, 'node_modules/.package-lock.json'), { throwIfNoEntry: false })
  if (installed && installed.mtimeMs >= statSync(join(folder, manifest)).mtimeMs) return
  console.log(`Installing the packages of ${folder}`)
  exitOnFailure(
    npm([command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder }),
  )
}

export function installAndBuild() {
  installPackages(ROOT, 'package-lock.json', 'ci')
  exitOnFailure(npm(['run', '--silent', 'build']))
}
