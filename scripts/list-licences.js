import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** A bundler plugin that writes dist/LICENSES.txt, with the licence of each package whose code is in the bundle. */
export function listLicences() {
  return {
    name: 'list-licences',
    generateBundle(_, bundle) {
      const ids = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])
      const folders = new Set(
        ids.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []),
      )
      const notices = [...folders].map((folder) => {
        const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
        const file = readdirSync(folder).find((other) => /^licen[cs]e/i.test(other))
        if (!file) this.error(`${name} is bundled, and has no licence file.`)
        return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`
      })
      this.emitFile({
        type: 'asset',
        fileName: 'LICENSES.txt',
        source: notices.sort().join(`\n${'-'.repeat(80)}\n\n`),
      })
    },
  }
}
