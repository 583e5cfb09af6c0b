// Reads the folder of files that one format's release stored.
import { createHash } from 'node:crypto'
import { openProject } from '../support/project.js'

export function openStored(root) {
  const stored = openProject(root)
  const files = stored.snapshot()
  function filesUnder(folder, change = (text) => text) {
    const entries = Object.entries(files).filter(([file]) => file.startsWith(`${folder}/`))
    return Object.fromEntries(
      entries.map(([file, text]) => [
        file.slice(folder.length + 1),
        Buffer.from(change(text, file), 'latin1'),
      ]),
    )
  }
  return { stored, files, filesUnder }
}

export function hashOf(files) {
  const entries = Object.entries(files).filter(([file]) => file !== 'README.md')
  const all = entries.map((entry) => entry.join('\0')).sort()
  return createHash('sha256').update(all.join('\0')).digest('hex').slice(0, 16)
}
