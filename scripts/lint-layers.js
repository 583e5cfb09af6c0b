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
  'src/models',
  'src/media',
  'src/inputs',
  'src/subtitles',
  'src/catalogs',
  'src/net',
  'src/fs',
  'src/text',
  'src/errors.ts',
]

/** All of src that integrations may import. Add an operation or extend one, and keep this to 40 files at most. */
const OPEN_TO_INTEGRATIONS = new Set([
  'src/errors.ts',
  'src/fs/files.ts',
  'src/index.ts',
  'src/inputs/collect.ts',
  'src/inputs/outputs.ts',
  'src/jsx/extract-messages.ts',
  'src/operations/approve.ts',
  'src/operations/bundler/dev-session.ts',
  'src/operations/bundler/index.ts',
  'src/operations/cache/index.ts',
  'src/operations/check/check.ts',
  'src/operations/config/index.ts',
  'src/operations/convert/index.ts',
  'src/operations/detect-encoding.ts',
  'src/operations/doctor/index.ts',
  'src/operations/for-each-file.ts',
  'src/operations/init/index.ts',
  'src/operations/proofread/index.ts',
  'src/operations/revise/index.ts',
  'src/operations/score/index.ts',
  'src/operations/staged/index.ts',
  'src/operations/staged/precheck.ts',
  'src/operations/sync/index.ts',
  'src/operations/terms/index.ts',
  'src/operations/translate/index.ts',
  'src/operations/video-library/index.ts',
  'src/project/config/project.ts',
  'src/subtitles/format-names.ts',
  'src/subtitles/readability.ts',
  'src/sync/correction.ts',
  'src/text/escape-xml.ts',
  'src/text/fingerprint.ts',
  'src/text/group-by.ts',
  'src/text/language-names.ts',
  'src/text/language.ts',
  'src/text/paths.ts',
  'src/text/words.ts',
  'src/translate/engines/presets.ts',
])

const HOST_PACKAGES =
  /^(?:unplugin|vite|rollup|rolldown|webpack|@rspack\/core|esbuild|simple-git|husky|commander|picocolors|cli-table3)(?:\/|$)/
const DOES_IO =
  /^node:(?:fs|child_process)|^src\/(?:fs|net|inputs|media|models|translate\/engines)\/|^src\/store\/(?:project-files|record-files|snapshots|user-records)\.ts$/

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
  if (file.startsWith('integrations/') && target.startsWith('src/') && !OPEN_TO_INTEGRATIONS.has(target))
    return 'Integrations call operations. The files of src that they may import are listed in scripts/lint-layers.js.'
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
