import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'dist/cli.js')

export const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>process.stderr.write(`maxrss=${process.resourceUsage().maxRSS}kB`))'

export function run([command, ...args], options) {
  // Variables such as NODE_EXTRA_CA_CERTS add their own time to every start.
  const { PATH, HOME, XDG_CACHE_HOME } = process.env
  const startedAt = performance.now()
  const { status, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { PATH, HOME, XDG_CACHE_HOME },
    ...options,
  })
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`)
  return { seconds: (performance.now() - startedAt) / 1000, stderr }
}

/** The median wall time of each whole process. They take turns, so that a busy moment hits all alike. */
export function race(commands, rounds, before = () => {}, options = {}) {
  const times = commands.map(() => [])
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => {
      before()
      times[index].push(run(command, options).seconds)
    })
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1])
}

/** The peak resident memory in MB of one more run of Node or ffmpeg, without its children. */
export function peakMemory([command, ...args], options) {
  const reporting =
    command === 'ffmpeg'
      ? [command, '-benchmark', ...args.map((arg) => (arg === 'error' ? 'info' : arg))]
      : [command, '--import', REPORT_MEMORY, ...args]
  // A child starts out with its parent's peak, so a small shell stands between them.
  const forked = ['sh', '-c', '"$@"; exit $?', 'sh', ...reporting]
  return Math.round(
    Math.max(
      ...[...run(forked, options).stderr.matchAll(/maxrss=(\d+)/g)].map(([, kilobytes]) => Number(kilobytes)),
    ) / 1024,
  )
}

export function ratio(label, value, most) {
  console.log(`${label}: ${value.toFixed(2)} (at most ${most}${value > most ? ': MISSED' : ''})`)
  if (value > most) process.exitCode = 1
}

export function seededRandom(seed) {
  let state = seed
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
}

export function toSrt(cues) {
  const pad = (value, width) => String(Math.floor(value)).padStart(width, '0')
  const clock = (ms) =>
    `${pad(ms / 3_600_000, 2)}:${pad((ms / 60_000) % 60, 2)}:${pad((ms / 1000) % 60, 2)},${pad(ms % 1000, 3)}`
  return cues
    .map(({ start, end, text }, index) => `${index + 1}\n${clock(start)} --> ${clock(end)}\n${text}\n`)
    .join('\n')
}
