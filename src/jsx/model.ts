import type { CatalogText } from '../catalogs/catalog-text.ts'

export type LibraryName = 'next-intl' | 'react-i18next'

export interface FileChange {
  /** Relative to the project's root. */
  file: string
  /** Undefined for a new file. */
  before: CatalogText | undefined
  /** With `\n` line ends. */
  after: string
  /** What is written: `after` with the file's own encoding and line ends. */
  bytes: Buffer
}
