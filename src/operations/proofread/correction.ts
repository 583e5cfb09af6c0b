import { CuesmithError } from '../../errors.ts'
import type { Row } from './rows.ts'

export interface Correction {
  /** The row's. */
  id: string
  /** The text that the person saw. If a person has changed it since, nothing is saved. */
  before: string
  /** Empty to leave a cue or a paragraph out. The same as `before` to say that a flagged one is right. */
  text: string
  /** For undoing: the words that it was flagged with. */
  earlier?: string
}

export const changedMeanwhile = (file: string): CuesmithError =>
  new CuesmithError(
    'E_STALE',
    'This text or its source was changed on disk meanwhile, so the file is left as it is.',
    { file },
  )

export const noSuchLanguage = (): CuesmithError =>
  new CuesmithError('E_FILE_NOT_FOUND', 'The source has no translation in that language.', {
    hint: 'Add the language to "locales" in the configuration.',
  })

/**
 * A concurrent change by the engine may be overwritten, since the record keeps it. With `isTheirs` there is no
 * record, so any change is a conflict.
 */
export function findRow<T extends { row: Row }>(
  rows: T[],
  { id, before }: Pick<Correction, 'id'> & Partial<Correction>,
  file: string,
  isTheirs = false,
): T {
  const found = rows.find(({ row }) => row.id === id)
  const isPersons = isTheirs || found?.row.state === 'corrected' || found?.row.state === 'removed'
  if (!found || (isPersons && before !== undefined && found.row.text !== before)) throw changedMeanwhile(file)
  return found
}
