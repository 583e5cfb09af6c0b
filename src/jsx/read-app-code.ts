// Finds and reads an app's scripts, and loads the parser, which is an optional peer because it is native.
import { stat } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type CatalogText, decodeCatalog } from '../catalogs/catalog-text.ts'
import { createWarning, CuesmithError, notFound, toCuesmithError, type Warning } from '../errors.ts'
import { unlessMissing } from '../fs/files.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { isBuildOutput, isDelivery } from '../project/discover/scope.ts'
import type { Parse } from './syntax/ast.ts'
import { createProjectIndex, type ProjectIndex } from './syntax/project-index.ts'

const MAX_CODE_BYTES = 2 ** 20
const EXTENSIONS = '{js,jsx,mjs,ts,tsx}'
const NOT_APP_CODE =
  /\.(?:test|spec|stories|story|cy|min)\.\w+$|(?:^|\/)__(?:tests|mocks|fixtures)__\/|^(?:public|tests?|e2e|cypress)\//
const HAS_JSX = /<\/[\w.]*>|<[A-Za-z][^<>]*\/>|\s\/>/

export interface AppCode {
  parse: Parse
  /** The selected scripts that may contain JSX. */
  filesToScan: CatalogText[]
  /** Every script of the project, by its path. */
  scripts: Map<string, CatalogText>
  projectIndex: ProjectIndex
}

/** The paths that the user named, relative to the root. */
interface Selection {
  files: Set<string>
  /** Each ends in a slash, except the root, which is empty. */
  folders: string[]
}

async function loadParser(root: string): Promise<Parse> {
  try {
    const parser: typeof import('oxc-parser') = await import('oxc-parser').catch(
      // A cuesmith that is installed globally or run by npx does not see the project's packages.
      () => import(pathToFileURL(createRequire(join(root, 'package.json')).resolve('oxc-parser')).href),
    )
    return parser.parseSync
  } catch (cause) {
    throw new CuesmithError(
      'E_CONFIG',
      'Reading JSX needs the package oxc-parser, which could not be loaded.',
      {
        hint: 'Install it: npm install --save-dev oxc-parser',
        cause,
      },
    )
  }
}

async function resolveSelection(root: string, paths: string[]): Promise<Selection> {
  const selection: Selection = { files: new Set(), folders: [] }
  for (const path of paths) {
    const stats = await unlessMissing(stat(path))
    const file = toProjectFile(root, resolve(path))
    if (!stats) throw notFound(path)
    // On Windows, a path on another drive or share stays absolute.
    if (/^\.\.(?:\/|$)/.test(file) || isAbsolute(file))
      throw new CuesmithError('E_INVALID_PATH', 'It is outside the project.', {
        file: path,
        hint: "Run the command from the app's own folder.",
      })
    if (stats.isDirectory()) selection.folders.push(file && `${file}/`)
    else if (/\.(?:[jt]sx|m?js)$/.test(file)) selection.files.add(file)
    else
      throw new CuesmithError('E_INVALID_PATH', 'It is not JSX or TSX.', {
        file: path,
        hint: 'Name .jsx, .tsx or .js files, or folders of them.',
      })
  }
  return selection
}

/** Returns the project's scripts, without tests and build output, and the folders of nested packages. */
async function listScripts(
  project: Project,
  selectedFolders: string[],
): Promise<{ scriptFiles: string[]; packageFolders: string[] }> {
  const listed = await project.files.glob([`**/*.${EXTENSIONS}`, '*/**/package.json'], [])
  return {
    packageFolders: listed.flatMap((file) =>
      file.endsWith('/package.json') ? file.slice(0, -'package.json'.length) : [],
    ),
    scriptFiles: listed.filter(
      (file) =>
        !file.endsWith('.json') &&
        !NOT_APP_CODE.test(file) &&
        !isDelivery(project, file) &&
        !isBuildOutput(project, file, selectedFolders),
    ),
  }
}

async function readScript(
  { root, files, config }: Project,
  file: string,
): Promise<CatalogText | { problem: string }> {
  try {
    if ((await stat(join(root, file))).size > MAX_CODE_BYTES)
      return { problem: 'it is over the limit of 1 MiB for code.' }
    const bytes = (await files.read(file)) ?? Buffer.from('')
    return await decodeCatalog(bytes, file, { language: config.sourceLocale })
  } catch (error) {
    return { problem: toCuesmithError(error, file).reason }
  }
}

const hasJsxExtension = (file: string): boolean => file.endsWith('x')

const mayContainJsx = ({ file, text }: CatalogText): boolean =>
  hasJsxExtension(file) || (!file.endsWith('.ts') && HAS_JSX.test(text))

/**
 * `paths` are files or folders, relative to the working directory. If it is empty, the whole project is
 * selected.
 */
export async function readAppCode(
  project: Project,
  paths: string[],
): Promise<{ app: AppCode; warnings: Warning[] }> {
  const parse = await loadParser(project.root)
  const selection = await resolveSelection(project.root, paths)
  const { scriptFiles, packageFolders } = await listScripts(project, selection.folders)
  const folders = paths.length === 0 ? [''] : selection.folders
  // A folder does not select the packages nested in it, since they do not share the app's catalog.
  const isSelected = (file: string): boolean =>
    selection.files.has(file) ||
    folders.some(
      (folder) =>
        file.startsWith(folder) &&
        !packageFolders.some((nested) => nested.length > folder.length && file.startsWith(nested)),
    )

  const scripts = new Map<string, CatalogText>()
  const warnings: Warning[] = []
  for (const file of [...new Set([...scriptFiles, ...selection.files])].sort()) {
    const script = await readScript(project, file)
    if (!('problem' in script)) scripts.set(file, script)
    else if (selection.files.has(file) || (isSelected(file) && hasJsxExtension(file)))
      warnings.push(createWarning('W_SKIPPED', `Skipped: ${script.problem}`, { file }))
  }
  const filesToScan = [...scripts.values()].filter(
    (script) => isSelected(script.file) && mayContainJsx(script),
  )
  return { app: { parse, filesToScan, scripts, projectIndex: createProjectIndex(scripts, parse) }, warnings }
}
