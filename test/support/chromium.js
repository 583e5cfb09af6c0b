import { chromium } from 'playwright-core'
import { findChromium } from '../../scripts/setup.js'

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
]

export function launchChromium() {
  const executablePath = findChromium()
  if (!executablePath) throw new Error('Chromium was not found. Install it, or set CHROMIUM_PATH.')
  return chromium.launch({ executablePath, args: QUIET })
}
