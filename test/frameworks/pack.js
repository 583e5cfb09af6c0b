// Packs the package once for all projects, and installs pnpm and Yarn.
import { execFileSync } from 'node:child_process'
import { cpSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import manifest from '../../package.json' with { type: 'json' }
import { installPackages, ROOT } from '../../scripts/setup.js'

export function setup() {
  const folder = process.env.CUESMITH_TEST_FRAMEWORKS
  if (!folder) throw new Error('Run these tests with "npm run test:frameworks".')
  // Without scripts, packing does not build again.
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], { cwd: ROOT })
  renameSync(join(folder, `cuesmith-${manifest.version}.tgz`), join(folder, 'cuesmith.tgz'))
  for (const file of ['package.json', 'package-lock.json'])
    cpSync(join(import.meta.dirname, file), join(folder, 'tools', file), { preserveTimestamps: true })
  installPackages(join(folder, 'tools'), 'package-lock.json', 'ci')
}
