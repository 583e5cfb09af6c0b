// `npm run docs`: writes the generated references into their pages.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../setup.js'
import { REFERENCE_PAGES, renderPage } from './pages.js'

for (const page of REFERENCE_PAGES) writeFileSync(join(ROOT, page), await renderPage(page))
