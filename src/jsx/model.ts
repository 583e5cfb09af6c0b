import type { CatalogText } from '../catalogs/catalog-text.ts'

export type LibraryName = 'next-intl' | 'react-i18next'

export interface FileChange {
  /** From the project's root. */
  file: string
  /** Absent for a new file. */
  before: CatalogText | undefined
  /** With `\n` line ends. */
  after: string
  bytes: Buffer
}
