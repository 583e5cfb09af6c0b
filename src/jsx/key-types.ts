// The declaration that has TypeScript check keys. It imports the catalog, and so is never out of date.
import { posix } from 'node:path'
import type { CatalogText } from '../catalogs/catalog-text.ts'
import type { CatalogPlace } from './catalog-editor.ts'
import type { FileChange, LibraryName } from './model.ts'

const DECLARED: Record<LibraryName, RegExp> = {
  'next-intl': /interface AppConfig\b[^]*?\bMessages\b|interface IntlMessages\b/,
  'react-i18next': /interface CustomTypeOptions\b[^]*?\bresources\b/,
}

/** Nothing for an app that has such a declaration. `typed` are the TypeScript files that use the keys. */
export function planKeyTypes(
  library: LibraryName,
  { file: catalog, ns, siblings }: CatalogPlace,
  typed: string[],
  all: Map<string, CatalogText>,
): FileChange | undefined {
  // A tsconfig often takes in `src` alone.
  const folder = typed.some((file) => file.startsWith('src/')) ? 'src' : '.'
  const file = posix.join(folder, 'message-keys.d.ts')
  if (
    typed.length === 0 ||
    all.has(file) ||
    [...all.values()].some(({ text }) => DECLARED[library].test(text))
  )
    return undefined
  const typeOf = (source: string): string =>
    `typeof import(${JSON.stringify(posix.relative(folder, source).replace(/^(?!\.\.\/)/, './'))})`
  const nameOf = (source: string): string =>
    JSON.stringify(ns === undefined ? 'translation' : posix.parse(source).name)
  const [module, name, members] =
    library === 'next-intl'
      ? ['next-intl', 'AppConfig', [`Messages: ${typeOf(catalog)};`]]
      : [
          'i18next',
          'CustomTypeOptions',
          [
            `defaultNS: ${nameOf(catalog)};`,
            'resources: {',
            ...siblings.map((source) => `  ${nameOf(source)}: ${typeOf(source)};`),
            '};',
          ],
        ]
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
