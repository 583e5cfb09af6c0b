// An oxlint plugin that holds the layout in docs/architecture.md: which folder may import which.
import { dirname, relative, resolve, sep } from 'node:path'

const ROOT = resolve(import.meta.dirname, '..')

/** From the top. A file imports only from its own entry and from those after it. */
const LAYERS = [
  'integrations',
  'src/index.ts',
  'src/operations',
  'src/jsx',
  'src/pipeline',
  'src/project',
  'src/plan',
  'src/store',
  'src/translate',
  'src/sync',
  'src/media',
  'src/inputs',
  'src/subtitles',
  'src/catalogs',
  'src/fs',
  'src/text',
  'src/errors.ts',
]

const HOST_PACKAGES =
  /^(?:unplugin|vite|rollup|rolldown|webpack|@rspack\/core|esbuild|simple-git|husky|commander|picocolors|cli-table3)(?:\/|$)/
const DOES_IO =
  /^node:(?:fs|child_process)|^src\/(?:fs|inputs|media|translate\/engines)\/|^src\/store\/(?:project-files|record-files|snapshots|user-records)\.ts$/

const layerOf = (file) => LAYERS.findIndex((layer) => file === layer || file.startsWith(`${layer}/`))
const toRepositoryPath = (path) => relative(ROOT, path).replaceAll(sep, '/')

/** `target` is a package's name, or a path from the repository's root. Returns why the import is refused. */
function findProblem(file, target) {
  if (file.startsWith('integrations/browser/')) return 'cuesmith/browser imports nothing.'
  if (file.startsWith('src/') && HOST_PACKAGES.test(target))
    return 'The core knows nothing of bundlers, git or terminals.'
  if (file.startsWith('src/plan/') && DOES_IO.test(target)) return 'Planning is pure.'
  if (target.startsWith('integrations/cli/') && !file.startsWith('integrations/cli/'))
    return 'Nothing depends on the command line.'
  const layer = layerOf(target)
  if (layer >= 0 && layer < layerOf(file))
    return `Imports point down, and ${LAYERS[layer]} is above ${LAYERS[layerOf(file)]}.`
  return undefined
}

const layers = {
  create(context) {
    const file = toRepositoryPath(context.filename)
    if (layerOf(file) < 0) return {}
    function check({ source }) {
      if (typeof source?.value !== 'string') return
      const target = source.value.startsWith('.')
        ? toRepositoryPath(resolve(dirname(context.filename), source.value))
        : source.value
      const message = findProblem(file, target)
      if (message) context.report({ node: source, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    }
  },
}

export default { meta: { name: 'cuesmith' }, rules: { layers } }
