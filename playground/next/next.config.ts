import { join } from 'node:path'
import createNextIntlPlugin from 'next-intl/plugin'

export default createNextIntlPlugin()({
  // Otherwise `next dev` writes an AGENTS.md into the checkout.
  agentRules: false,
  experimental: { agentUpgrade: false },
  // Here cuesmith is a link to the repository, and Turbopack follows no link out of its root.
  turbopack: { root: join(process.cwd(), '../..') },
})
