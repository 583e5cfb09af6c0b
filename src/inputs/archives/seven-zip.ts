// 7z and RAR, through 7-Zip compiled to WebAssembly. It sees a file system in memory and nothing of the disk.
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { SevenZipModuleFactory } from '7z-wasm'
import type { EntryHeader, ArchiveContents } from './contents.ts'

const ARCHIVE = '/archive'
/** `-p-` passes a dummy password, so that 7-Zip never prompts for one. */
const QUIET = ['-p-', '-y', '-bd', '-sccUTF-8']

/** Parses one block of `7z l -slt`, which has a `Key = value` line for each property of an entry. */
function parseListedEntry(block: string): EntryHeader {
  const field = (key: string): string => new RegExp(`^${key} = (.*)$`, 'm').exec(block)?.[1] ?? ''
  const attributes = field('Attributes')
  let kind: EntryHeader['kind'] = 'file'
  if (field('Folder') === '+' || attributes.startsWith('D')) kind = 'folder'
  else if (/(?:^| )[lcbps][-r]/.test(attributes) || ['Symbolic Link', 'Hard Link', 'Copy Link'].some(field))
    kind = 'link'
  // An entry that does not state its size could unpack to any size.
  const size = field('Size') === '' && kind !== 'folder' ? Infinity : Number(field('Size'))
  return { name: field('Path'), size, kind, isEncrypted: field('Encrypted') === '+' }
}

export async function unpackWithSevenZip(path: string, contents: ArchiveContents): Promise<void> {
  let output: string[] = []
  let errors: string[] = []
  const create = createRequire(import.meta.url)('7z-wasm') as SevenZipModuleFactory
  const sevenZip = await create({ print: (line) => output.push(line), printErr: (line) => errors.push(line) })
  sevenZip.FS.writeFile(ARCHIVE, await readFile(path))

  function run(...args: string[]): string {
    output = []
    errors = []
    // 7z-wasm reports failure by setting `process.exitCode`, which has to be restored.
    const before = process.exitCode
    let hasFailed = false
    try {
      sevenZip.callMain([...args, ...QUIET, ARCHIVE])
    } catch {
      // Its C++ exceptions arrive as bare numbers. The usual cause is an encrypted archive.
      hasFailed = true
    }
    hasFailed ||= process.exitCode !== before && Number(process.exitCode) > 1
    process.exitCode = before
    if (!hasFailed) return output.join('\n')
    const lastError = errors
      .filter((line) => line.trim() && !line.includes(ARCHIVE))
      .at(-1)
      ?.trim()
    throw /password|encrypted/i.test(errors.join())
      ? contents.createError('The archive is encrypted.')
      : new Error(lastError ?? 'it is damaged or encrypted')
  }

  const accepted = run('l', '-slt', '-ba')
    .split(/\n\n+/)
    .map(parseListedEntry)
    .flatMap((header) => {
      const name = header.name === '' ? undefined : contents.accept(header)
      return name === undefined ? [] : { name, inside: header.name }
    })
  if (accepted.length === 0) return
  sevenZip.FS.writeFile('/wanted', accepted.map(({ inside }) => inside).join('\n'))
  run('x', '-o/unpacked', '-spd', '-scsUTF-8', '-i@/wanted')
  for (const { name, inside } of accepted) {
    sevenZip.FS.chmod(`/unpacked/${inside}`, 0o400)
    contents.entries.push({ name, content: Buffer.from(sevenZip.FS.readFile(`/unpacked/${inside}`)) })
  }
}
