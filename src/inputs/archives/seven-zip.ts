// 7z and RAR, through 7-Zip compiled to WebAssembly. It sees a file system in memory and nothing of the disk.
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { SevenZipModuleFactory } from '7z-wasm'
import type { Unpacking } from './unpacking.ts'

const ARCHIVE = '/archive'
/** `-p-` passes a dummy password, so that 7-Zip never prompts for one. */
const QUIET = ['-p-', '-y', '-bd', '-sccUTF-8']

export async function unpackWithSevenZip(path: string, unpacking: Unpacking): Promise<void> {
  let [output, errors]: [string[], string[]] = [[], []]
  const create = createRequire(import.meta.url)('7z-wasm') as SevenZipModuleFactory
  const sevenZip = await create({ print: (line) => output.push(line), printErr: (line) => errors.push(line) })
  sevenZip.FS.writeFile(ARCHIVE, await readFile(path))

  function run(...args: string[]): string {
    ;[output, errors] = [[], []]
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
    const said = errors
      .filter((line) => line.trim() && !line.includes(ARCHIVE))
      .at(-1)
      ?.trim()
    throw /password|encrypted/i.test(errors.join())
      ? unpacking.refusal('The archive is encrypted.')
      : new Error(said ?? 'it is damaged or encrypted')
  }

  const admitted = run('l', '-slt', '-ba')
    .split(/\n\n+/)
    .flatMap((block) => {
      const field = (key: string): string => new RegExp(`^${key} = (.*)$`, 'm').exec(block)?.[1] ?? ''
      const attributes = field('Attributes')
      const isFolder = field('Folder') === '+' || attributes.startsWith('D')
      const isLink =
        /(?:^| )[lcbps][-r]/.test(attributes) || ['Symbolic Link', 'Hard Link', 'Copy Link'].some(field)
      const inside = field('Path')
      if (!inside) return []
      // An entry that does not state its size could unpack to any.
      const size = field('Size') === '' && !isFolder ? Infinity : Number(field('Size'))
      const name = unpacking.admit({
        name: inside,
        size,
        kind: isFolder ? 'folder' : isLink ? 'link' : 'file',
        isEncrypted: field('Encrypted') === '+',
      })
      return name === undefined ? [] : { name, inside }
    })
  if (admitted.length === 0) return
  sevenZip.FS.writeFile('/wanted', admitted.map(({ inside }) => inside).join('\n'))
  run('x', '-o/unpacked', '-spd', '-scsUTF-8', '-i@/wanted')
  for (const { name, inside } of admitted) {
    sevenZip.FS.chmod(`/unpacked/${inside}`, 0o400)
    unpacking.entries.push({ name, content: Buffer.from(sevenZip.FS.readFile(`/unpacked/${inside}`)) })
  }
}
