// Makes archives, also of kinds that a careful tool would refuse to write.
import { createRequire } from 'node:module'
import { crc32, gzipSync } from 'node:zlib'
import AdmZip from 'adm-zip'
import { Header } from 'tar/header'

/** Entries are `{ name, content, isLink }`. */
export const ARCHIVERS = {
  zip(entries) {
    const zip = new AdmZip(undefined, { noSort: true })
    entries.forEach(({ name, content = '', isLink }, index) => {
      const entry = zip.addFile(`entry${index}`, Buffer.from(content))
      entry.entryName = name
      if (isLink) entry.attr = (0o120777 << 16) >>> 0
    })
    return zip.toBuffer()
  },

  'tar.gz'(entries) {
    const blocks = entries.flatMap(({ name, content = '', isLink, size }) => {
      const data = Buffer.from(isLink ? '' : content)
      const header = Buffer.alloc(512)
      new Header({
        path: name,
        size: size ?? data.length,
        mode: 0o644,
        type: isLink ? 'SymbolicLink' : 'File',
        linkpath: isLink ? content : undefined,
      }).encode(header)
      return [header, data, Buffer.alloc(-data.length & 511)]
    })
    return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]))
  },

  /** RAR 5, stored: https://www.rarlab.com/technote.htm */
  rar(entries) {
    const number = (value) =>
      value < 128 ? [value] : [(value % 128) + 128, ...number(Math.floor(value / 128))]
    const checksum = (bytes) => new Uint8Array(Uint32Array.of(crc32(Buffer.from(bytes))).buffer)
    const block = (...fields) => {
      const sized = [...number(fields.length), ...fields]
      return Buffer.from([...checksum(sized), ...sized])
    }
    const files = entries.flatMap(({ name, content = '', isLink, size }) => {
      const data = Buffer.from(content)
      const path = Buffer.from(name)
      const mode = number(isLink ? 0o120777 : 0o100644)
      return [
        block(
          2,
          2,
          ...number(data.length),
          4,
          ...number(size ?? data.length),
          ...mode,
          ...checksum(data),
          0,
          1,
          ...number(path.length),
          ...path,
        ),
        data,
      ]
    })
    return Buffer.concat([
      Buffer.from('Rar!\x1a\x07\x01\x00', 'latin1'),
      block(1, 0, 0),
      ...files,
      block(5, 0, 0),
    ])
  },

  async '7z'(entries, ...flags) {
    const sevenZip = await createRequire(import.meta.url)('7z-wasm')({ print() {} })
    sevenZip.FS.mkdir('/in')
    sevenZip.FS.chdir('/in')
    for (const { name, content } of entries) {
      if (name.includes('/')) sevenZip.FS.mkdir(name.split('/')[0])
      sevenZip.FS.writeFile(name, content)
    }
    sevenZip.callMain(['a', ...flags, '/out.7z', '.'])
    return sevenZip.FS.readFile('/out.7z')
  },
}
