import { canonicalTag } from '../../text/language.ts'
import { badGlossary, type GlossaryEntry } from './entries.ts'

const FIELD = /^(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]|\\.)*)"$/

interface Message {
  fields: Map<string, string>
  comments: string[]
}

function readMessages(text: string, file: string): Message[] {
  const messages: Message[] = []
  let field = ''
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim()
    if (line === '') continue
    const [, name, quoted] = FIELD.exec(line) ?? []
    const isComment = line.startsWith('#')
    if (!isComment && (quoted === undefined || (name ?? field) === ''))
      throw badGlossary(file, index + 1, 'the line is not gettext PO', 'Check its keyword and its quotes.')
    let message = messages.at(-1)
    const startsEntry = (isComment || name === 'msgctxt' || name === 'msgid') && field.startsWith('msgstr')
    if (!message || startsEntry) messages.push((message = { fields: new Map(), comments: [] }))
    // The comments above an obsolete entry are its own, and not the next entry's.
    if (line.startsWith('#~')) message.comments = []
    else if (isComment) message.comments.push(line)
    field = isComment ? '' : (name ?? field)
    const value = quoted?.replace(/\\(.)/g, (_, escaped: string) =>
      escaped === 'n' ? '\n' : escaped === 't' ? ' ' : escaped,
    )
    if (value !== undefined) message.fields.set(field, (message.fields.get(field) ?? '') + value)
  }
  return messages
}

/** Fuzzy entries are not approved, and are left out. */
export function readPoGlossary(text: string, file: string): GlossaryEntry[] {
  const messages = readMessages(text, file)
  const header = messages.find(({ fields }) => fields.get('msgid') === '')?.fields.get('msgstr')
  const locale = canonicalTag(/^Language: *([\w-]+)/m.exec(header ?? '')?.[1] ?? '')
  return messages.flatMap(({ fields, comments }) => {
    const [source, target = ''] = [fields.get('msgid'), fields.get('msgstr') ?? fields.get('msgstr[0]')]
    if (!source || comments.some((comment) => /^#,.*\bfuzzy\b/.test(comment))) return []
    const notes = [fields.get('msgctxt'), ...comments.map((comment) => /^#\.? (.+)/.exec(comment)?.[1])]
    return { source, target, locale, note: notes.filter(Boolean).join(', ') || undefined }
  })
}
