// Finds and parses an app's code. The parser is native, and so an optional peer.
import { stat } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type CatalogText, decodeCatalog } from '../catalogs/catalog-text.ts'
import { createWarning, CuesmithError, notFound, toCuesmithError, type Warning } from '../errors.ts'
import { unlessMissing } from '../fs/files.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { isBuildOutput, isDelivery } from '../project/discover/scope.ts'
import { createSurroundings } from './syntax/project-index.ts'
import type { Parse } from './syntax/ast.ts'
import type { Surroundings } from './syntax/value-kinds.ts'

const MAX_CODE_BYTES = 2 ** 20
const EXTENSIONS = '{js,jsx,mjs,ts,tsx}'
const NOT_THE_APP =
  /\.(?:test|spec|stories|story|cy|min)\.\w+$|(?:^|\/)__(?:tests|mocks|fixtures)__\/|^(?:public|tests?|e2e|cypress)\//
const HAS_JSX = /<\/[\w.]*>|<[A-Za-z][^<>]*\/>|\s\/>/

export interface AppCode {
  parse: Parse
  /** Those to take text from. */
  files: CatalogText[]
  /** Every script of the project, by its path. */
  all: Map<string, CatalogText>
  surroundings: Surroundings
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

/** `paths` are files or folders, from the working directory. Without any, it is the whole project. */
export async function readAppCode(
  project: Project,
  paths: string[],
  warn: (warning: Warning) => void,
): Promise<AppCode> {
  const { root, files, config } = project
  const parse = await loadParser(root)
  const [named, folders] = [new Set<string>(), [] as string[]]
  for (const path of paths) {
    const found = await unlessMissing(stat(path))
    const file = toProjectFile(root, resolve(path))
    if (!found) throw notFound(path)
    // On Windows, a path on another drive or share has no way from the root.
    if (/^\.\.(?:\/|$)/.test(file) || isAbsolute(file))
      throw new CuesmithError('E_INVALID_PATH', 'It is outside the project.', {
        file: path,
        hint: "Run the command from the app's own folder.",
      })
    if (found.isDirectory()) folders.push(file && `${file}/`)
    else if (/\.(?:[jt]sx|m?js)$/.test(file)) named.add(file)
    else
      throw new CuesmithError('E_INVALID_PATH', 'It is not JSX or TSX.', {
        file: path,
        hint: 'Name .jsx, .tsx or .js files, or folders of them.',
      })
  }

  const listed = await files.glob([`**/*.${EXTENSIONS}`, '*/**/package.json'], [])
  // A package inside the project has messages of its own, or none.
  const packages = listed.flatMap((file) =>
    file.endsWith('/package.json') ? file.slice(0, -'package.json'.length) : [],
  )
  const own = listed.filter(
    (file) =>
      !file.endsWith('.json') &&
      !NOT_THE_APP.test(file) &&
      !isDelivery(project, file) &&
      !isBuildOutput(project, file, folders),
  )
  const isWanted = (file: string): boolean =>
    named.has(file) ||
    (paths.length === 0 ? [''] : folders).some(
      (folder) =>
        file.startsWith(folder) &&
        !packages.some((inner) => inner.length > folder.length && file.startsWith(inner)),
    )

  const all = new Map<string, CatalogText>()
  for (const file of [...new Set([...own, ...named])].sort()) {
    const skip = (why: string): void => {
      if (isWanted(file) && (named.has(file) || file.endsWith('x')))
        warn(createWarning('W_SKIPPED', `Skipped: ${why}`, { file }))
    }
    try {
      if ((await stat(join(root, file))).size > MAX_CODE_BYTES)
        skip('it is over the limit of 1 MiB for code.')
      else
        all.set(
          file,
          await decodeCatalog((await files.read(file)) ?? Buffer.from(''), file, {
            language: config.sourceLocale,
          }),
        )
    } catch (error) {
      skip(toCuesmithError(error, file).reason)
    }
  }
  const wanted = [...all.values()].filter(
    ({ file, text }) =>
      isWanted(file) && (file.endsWith('x') || (!file.endsWith('.ts') && HAS_JSX.test(text))),
  )
  return { parse, files: wanted, all, surroundings: createSurroundings(all, parse) }
}
