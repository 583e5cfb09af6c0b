// Matching ten times the files, in the layout that offers the most candidates: one folder for all.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, race, ratio, seededRandom } from './measure.js'

function createShows(folder, files) {
  const random = seededRandom(files)
  const word = () => Array.from({ length: 6 }, () => String.fromCharCode(97 + 26 * random())).join('')
  mkdirSync(folder)
  for (let show = 0; show < files / 40; show++) {
    const title = `The ${word()} ${word()}`
    for (let index = 0; index < 20; index++) {
      const season = 1 + (index >> 3)
      const episode = `0${1 + (index & 7)}`
      writeFileSync(join(folder, `${title.replaceAll(' ', '.')}.S0${season}E${episode}.1080p.WEB-DL.mkv`), '')
      writeFileSync(join(folder, `${title} ${season}x${episode}.en.srt`), `${show} ${index}`)
    }
  }
  return [process.execPath, CLI, '--json', 'match', folder, '--dry-run']
}

export function benchMatch(folder) {
  const commands = [1000, 10_000].map((files) => createShows(join(folder, `${files}`), files))
  const [small, large] = race(commands, 3, undefined, { cwd: folder, env: { XDG_STATE_HOME: folder } })
  console.log(`\nMatching 1,000 files took ${small.toFixed(1)} s, and 10,000 took ${large.toFixed(1)} s`)
  ratio('Ten times the files', large / small, 12)
}
