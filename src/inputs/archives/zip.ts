import { isUtf8 } from 'node:buffer'
import AdmZip from 'adm-zip'
import type { EntryHeader, ArchiveContents } from './contents.ts'

/** Bits of a Unix file mode, which zip keeps in the upper half of an entry's attributes. */
const FILE_TYPE = 0o170000
const REGULAR_FILE = 0o100000
/** The compression method of an entry that is not compressed. */
const STORED = 0

/** An archive from Windows has no Unix mode, so type 0 is a file too. */
function kindOfAttributes(attributes: number): EntryHeader['kind'] {
  const type = (attributes >>> 16) & FILE_TYPE
  return type === 0 || type === REGULAR_FILE ? 'file' : 'link'
}

/** Windows stores names in a local code page without saying which, so it is guessed from all of them. */
async function createNameReader(names: Buffer[]): Promise<(name: Buffer) => string> {
  const legacy = names.filter((name) => !isUtf8(name))
  if (legacy.length === 0) return (name) => name.toString()
  const { decodeAs, guessEncoding } = await import('../../text/encodings/guess.ts')
  const { encoding } = guessEncoding(Buffer.concat(legacy.flatMap((name) => [name, Buffer.from('\n')])), {
    areFileNames: true,
  })
  return (name) => (isUtf8(name) ? name.toString() : decodeAs(name, encoding))
}

export async function unpackZip(path: string, contents: ArchiveContents): Promise<void> {
  const zip = new AdmZip(path, { noSort: true })
  contents.checkCount(zip.getEntryCount())
  const entries = zip.getEntries()
  const readName = await createNameReader(entries.map(({ rawEntryName }) => rawEntryName))
  const accepted = entries.flatMap((entry) => {
    const { header, isDirectory, rawEntryName } = entry
    const kind = isDirectory ? 'folder' : kindOfAttributes(header.attr)
    // adm-zip stops inflating at the size that the header states, but copies a stored entry whole.
    const size = header.method === STORED ? Math.max(header.size, header.compressedSize) : header.size
    const name = contents.accept({ name: readName(rawEntryName), size, kind, isEncrypted: header.encrypted })
    return name === undefined ? [] : { name, entry }
  })
  for (const { name, entry } of accepted) contents.entries.push({ name, content: entry.getData() })
}
