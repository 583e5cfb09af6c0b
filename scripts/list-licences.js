import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/
const NOTICE_NAME = /^(?:licen[cs]e|notice)/i

/** Some packages hold other people's code, whose licence lies beside its source. */
function findNotices(folder, modules) {
  const used = modules.map((id) => relative(folder, dirname(id)))
  const isUsed = (file) => {
    const inner = dirname(file).replace(/^src[\\/]/, '')
    return inner === '.' || used.some((other) => other.startsWith(inner))
  }
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => NOTICE_NAME.test(file.split(/[\\/]/).at(-1)) && isUsed(file))
    .sort()
}

/** A bundler plugin that writes LICENSES.txt beside a bundle, with the notices of each package whose code is in it. */
export function listLicences() {
  return {
    name: 'list-licences',
    generateBundle(_, bundle) {
      const ids = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])
      const folders = new Set(ids.flatMap((id) => PACKAGE_FOLDER.exec(id) ?? []))
      const notices = [...folders].map((folder) => {
        const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
        const modules = ids.filter((id) => PACKAGE_FOLDER.exec(id)?.[0] === folder)
        const files = findNotices(folder, modules)
        if (files.length === 0) this.error(`${name} is bundled, and has no licence file.`)
        const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim())
        return `${name} ${version}\n\n${texts.join('\n\n')}\n`
      })
      this.emitFile({
        type: 'asset',
        fileName: 'LICENSES.txt',
        source: notices.sort().join(`\n${'-'.repeat(80)}\n\n`),
      })
    },
  }
}
