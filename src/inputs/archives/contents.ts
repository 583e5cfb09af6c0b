// What all archive formats share: the limits, and which entries are accepted. Entries are unpacked into
// memory, so unpacking never writes to a path that an archive names.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { MAX_SUBTITLE_BYTES, tooLarge } from '../../subtitles/read-bytes.ts'
import { quote } from '../../text/words.ts'

export const MAX_ARCHIVE_BYTES = 2 ** 30
const MAX_ENTRIES = 10_000

export interface EntryHeader {
  name: string
  size: number
  /** Anything but a file or a folder counts as a link. */
  kind: 'file' | 'folder' | 'link'
  isEncrypted?: boolean
}

export interface ArchiveEntry {
  /** A relative path with forward slashes, which never leads out of the archive. */
  name: string
  content: Buffer | CuesmithError
}

export class ArchiveContents {
  readonly entries: ArchiveEntry[] = []
  readonly warnings: Warning[] = []
  readonly file: string
  readonly #isWanted: (name: string) => boolean
  #count = 0
  #bytes = 0

  constructor(file: string, isWanted: (name: string) => boolean) {
    this.file = file
    this.#isWanted = isWanted
  }

  createError(reason: string, cause?: unknown): CuesmithError {
    return new CuesmithError('E_FILE_OPERATION_FAILED', reason, {
      file: this.file,
      hint: 'Unpack the subtitles yourself, and name those.',
      cause,
    })
  }

  checkSize(bytes: number): void {
    if (bytes > MAX_ARCHIVE_BYTES) throw this.createError('The archive holds more than the limit of 1 GiB.')
  }

  checkCount(entries: number): void {
    if (entries > MAX_ENTRIES)
      throw this.createError('The archive has more than the limit of 10,000 entries.')
  }

  /**
   * Counts an entry against the limits. Returns its normalised name if it should be unpacked, and otherwise
   * undefined. The caller must not unpack more than `size` bytes of it.
   */
  accept({ name, size, kind, isEncrypted }: EntryHeader): string | undefined {
    this.checkCount(++this.#count)
    this.checkSize((this.#bytes += size))
    if (kind === 'folder') return undefined
    const parts = name.split(/[\\/]/)
    const isOutside = parts.includes('..') || parts[0] === '' || /^[a-z]:/i.test(name) || name.includes('\0')
    if (isOutside || kind === 'link') {
      const message = `The entry ${quote(name, 200)} ${isOutside ? 'leads out of the folder' : 'is a link'}, and is skipped.`
      return void this.warnings.push(createWarning('W_ENTRY_SKIPPED', message, { file: this.file }))
    }
    const tidy = parts.filter((part) => part !== '' && part !== '.').join('/')
    // macOS adds a metadata file for each real one, in `__MACOSX` or with a name that starts with a dot.
    if (parts.includes('__MACOSX') || parts.at(-1)?.startsWith('.') || !this.#isWanted(tidy)) return undefined
    if (isEncrypted) throw this.createError('The archive is encrypted.')
    if (size <= MAX_SUBTITLE_BYTES) return tidy
    return void this.entries.push({ name: tidy, content: tooLarge(`${this.file}/${tidy}`) })
  }
}
