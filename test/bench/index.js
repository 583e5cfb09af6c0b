// `npm run bench [convert] [sync] [translate] [local] [library] [match] [studio]`. It exits 1 if a figure misses its limit.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { benchConvert } from './convert.js'
import { benchLibrary } from './library.js'
import { benchLocal } from './local.js'
import { benchMatch } from './match.js'
import { benchStudio } from './studio.js'
import { benchSync } from './sync.js'
import { benchTranslate } from './translate.js'

const BENCHMARKS = {
  convert: benchConvert,
  sync: benchSync,
  translate: benchTranslate,
  local: benchLocal,
  library: benchLibrary,
  match: benchMatch,
  studio: benchStudio,
}
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS)

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`)
for (const name of names) {
  const folder = mkdtempSync(join(tmpdir(), 'cuesmith-bench-'))
  try {
    await BENCHMARKS[name](folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
