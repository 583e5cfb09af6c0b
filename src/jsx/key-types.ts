// Generates message-keys.d.ts, which makes TypeScript check message keys. It imports the catalog, so it never
// needs an update.
import { posix } from 'node:path'
import type { CatalogText } from '../catalogs/catalog-text.ts'
import type { CatalogLocation } from './locate-catalog.ts'
import type { FileChange, LibraryName } from './model.ts'

const EXISTING_DECLARATION: Record<LibraryName, RegExp> = {
  'next-intl': /interface AppConfig\b[^]*?\bMessages\b|interface IntlMessages\b/,
  'react-i18next': /interface CustomTypeOptions\b[^]*?\bresources\b/,
}

/** The interface that the library reads its key types from. `folder` is where the declaration file goes. */
function describeInterface(
  library: LibraryName,
  { file: catalog, ns, namespaceFiles }: CatalogLocation,
  folder: string,
): { module: string; name: string; members: string[] } {
  const typeOf = (source: string): string =>
    `typeof import(${JSON.stringify(posix.relative(folder, source).replace(/^(?!\.\.\/)/, './'))})`
  if (library === 'next-intl')
    return { module: 'next-intl', name: 'AppConfig', members: [`Messages: ${typeOf(catalog)};`] }
  const namespaceOf = (source: string): string =>
    JSON.stringify(ns === undefined ? 'translation' : posix.parse(source).name)
  return {
    module: 'i18next',
    name: 'CustomTypeOptions',
    members: [
      `defaultNS: ${namespaceOf(catalog)};`,
      'resources: {',
      ...namespaceFiles.map((source) => `  ${namespaceOf(source)}: ${typeOf(source)};`),
      '};',
    ],
  }
}

/** Returns undefined if no TypeScript file was changed, or if the app already declares its key types. */
export function planKeyTypes(
  library: LibraryName,
  catalog: CatalogLocation,
  changedTypeScriptFiles: string[],
  scripts: Map<string, CatalogText>,
): FileChange | undefined {
  if (changedTypeScriptFiles.length === 0) return undefined
  // Many tsconfig files include only `src`.
  const folder = changedTypeScriptFiles.some((file) => file.startsWith('src/')) ? 'src' : '.'
  const file = posix.join(folder, 'message-keys.d.ts')
  if (scripts.has(file) || [...scripts.values()].some(({ text }) => EXISTING_DECLARATION[library].test(text)))
    return undefined
  const { module, name, members } = describeInterface(library, catalog, folder)
  const after = [
    '// Has TypeScript check message keys against the catalog. `cuesmith codegen` writes it if it is missing.',
    `import "${module}";`,
    '',
    `declare module "${module}" {`,
    `  interface ${name} {`,
    ...members.map((line) => `    ${line}`),
    '  }',
    '}',
    '',
  ].join('\n')
  return { file, before: undefined, after, bytes: Buffer.from(after) }
}
