// `npm start`: from a fresh clone to the playground in a browser.
import { join } from 'node:path'
import { installAndBuild, installPackages, installTools, ROOT, run, TOOLS } from './setup.js'

const cwd = join(ROOT, 'playground')

await installTools({ ffmpeg: TOOLS.ffmpeg })
installAndBuild()
installPackages(cwd, 'package.json', 'install')
// It imports packages that a fresh clone has only from here on.
const { setUpLocalModel } = await import('./models/playground.js')
const obstacle = await setUpLocalModel(cwd)
if (obstacle) {
  console.log(`${obstacle}\nSo Apertium translates, in place of a neural model.`)
  await installTools({ apertium: TOOLS.apertium })
}
// The dev server would translate in the background. Building first shows the progress, and the page then opens
// with every track.
if (run(process.execPath, [join(ROOT, 'dist/cli.js'), 'build'], { cwd }) !== 0)
  console.log('Serving the tracks that could be made.')
process.exitCode = run(process.execPath, ['node_modules/vite/bin/vite.js', ...process.argv.slice(2)], { cwd })
