// Writes the files that `require('cuesmith/webpack')` and `require('cuesmith/rspack')` load. Docusaurus reads its
// configuration with jiti 1, which would compile our modules to CommonJS and fail on `import.meta`. It leaves a
// `.cjs` file to Node, whose own `require` loads an ES module.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'

for (const name of ['webpack', 'rspack'])
  writeFileSync(
    join(import.meta.dirname, `../dist/${name}.cjs`),
    `module.exports = require('./${name}.js')\n`,
  )
