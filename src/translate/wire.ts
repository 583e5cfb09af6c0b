// The `id|text` lines of a request and of its reply. They cost a fifth more tokens than the bare text,
// and need no JSON mode, which not every provider has.
import type { Reply } from './engine.ts'

const LINE = /^\s*(\d+)\s*[|｜](.*)$/s

function toWireText(text: string): string {
  return text.replace(/\\(?=[n\\\n])/g, '\\\\').replaceAll('\n', '\\n')
}

function fromWireText(text: string): string {
  return text.replace(/\\([n\\])/g, (_, escaped) => (escaped === 'n' ? '\n' : '\\'))
}

export function writeLines(texts: string[]): string {
  return texts.map((text, index) => `${index + 1}|${toWireText(text)}`).join('\n')
}

/** Reads a reply to `writeLines`. If one id is wrong, cues may have been merged and renumbered, so none is trusted. */
export function readLines(reply: string, expected: number): Reply {
  const answer = reply.replace(/^[^]*<\/think(?:ing)?>/, '')
  const found = answer.split(/\r?\n/).flatMap((line) => {
    const [, id, text] = LINE.exec(line) ?? []
    return text === undefined ? [] : { id: Number(id), text: fromWireText(text) }
  })
  found.sort((a, b) => a.id - b.id)
  if (found.length === expected && found.every(({ id }, index) => id === index + 1))
    return { texts: found.map(({ text }) => text) }
  return {
    problem:
      found.length === 0 ? 'the reply held no translation' : 'the reply did not have one line for each cue',
  }
}
