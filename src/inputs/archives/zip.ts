import { isUtf8 } from 'node:buffer'
import AdmZip from 'adm-zip'
import type { Unpacking } from './unpacking.ts'

const FILE_TYPE = 0o170000
const REGULAR_FILE = 0o100000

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

export async function unpackZip(path: string, unpacking: Unpacking): Promise<void> {
  const zip = new AdmZip(path, { noSort: true })
  unpacking.checkCount(zip.getEntryCount())
  const entries = zip.getEntries()
  const readName = await createNameReader(entries.map(({ rawEntryName }) => rawEntryName))
  const admitted = entries.flatMap((entry) => {
    const { header, isDirectory, rawEntryName } = entry
    const type = (header.attr >>> 16) & FILE_TYPE
    const kind = isDirectory ? 'folder' : type === 0 || type === REGULAR_FILE ? 'file' : 'link'
    // adm-zip stops inflating at the size that the header states, but copies a stored entry whole.
    const size = header.method === 0 ? Math.max(header.size, header.compressedSize) : header.size
    const name = unpacking.admit({ name: readName(rawEntryName), size, kind, isEncrypted: header.encrypted })
    return name === undefined ? [] : { name, entry }
  })
  for (const { name, entry } of admitted) unpacking.entries.push({ name, content: entry.getData() })
}
