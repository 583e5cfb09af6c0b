// `npm run test:windows`: runs the packed package on Node for Windows, under Wine. It needs Linux on x64, and
// micromamba for that Node. Arguments go to Vitest.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { MODELS_FOLDER } from './models/folder.js'
import { findProgram, installAndBuild, installTools, ROOT, run } from './setup.js'

await installTools({ wine: { isPresent: () => findProgram('wine'), apt: ['wine', 'wine64'] } })
if (!existsSync(join(ROOT, 'dist/cli.js'))) installAndBuild()

const folder = join(MODELS_FOLDER, 'windows')
const env = {
  ...process.env,
  CUESMITH_WINDOWS_NODE: join(folder, 'node/node.exe'),
  WINEPREFIX: join(folder, 'wine'),
  WINEPATH: `Z:${join(folder, 'node')}`,
  WINEDEBUG: '-all',
  // Wine would offer to download .NET and a browser.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
}
const create = ['create', '-y', '-q', '-p', join(folder, 'node'), '--platform', 'win-64', '-c', 'conda-forge']
if (!existsSync(env.CUESMITH_WINDOWS_NODE) && run('micromamba', [...create, 'nodejs=20']) !== 0) {
  console.error('Node for Windows could not be installed. It needs micromamba on the PATH.')
  process.exit(1)
}
// Node refuses to start on Windows 7, which Wine claims to be.
run('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' })
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vitest.windows.config.ts']
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)], { env })
