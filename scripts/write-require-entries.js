// Writes the files that `require('cuesmith/webpack')` and `require('cuesmith/rspack')` load. Docusaurus reads its
// configuration with jiti 1, which would compile our modules to CommonJS and fail on `import.meta`. It leaves a
// `.cjs` file to Node, whose own `require` loads an ES module.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'

for (const name of ['webpack', 'rspack']) {
  const path = join(import.meta.dirname, `../dist/${name}`)
  writeFileSync(`${path}.cjs`, `module.exports = require('./${name}.js')\n`)
  const types = `typeof import('./${name}.js', { with: { 'resolution-mode': 'import' } }).default`
  writeFileSync(`${path}.d.cts`, `declare const cuesmith: ${types}\nexport = cuesmith\n`)
}
