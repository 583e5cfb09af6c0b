import { join } from 'node:path'
import createNextIntlPlugin from 'next-intl/plugin'

export default createNextIntlPlugin()({
  // Here cuesmith is a link to the repository, and Turbopack follows no link out of its root.
  turbopack: { root: join(process.cwd(), '../..') },
})
