// The syntax of every record; docs/records.md describes it. One `key: <JSON>` a line and a blank line
// between blocks is what lets git merge changes to neighbouring cues.
import type { z } from 'zod'
import { CuesmithError } from '../errors.ts'
import { splitConflict } from '../text/conflict-markers.ts'

/** The newest format version that can be read. A record states the oldest version that has all its keys. */
const VERSION = 2
const FIRST_LINE = /^cuesmith record (\d+)$/
/** Without it, a record cut off between two blocks would read as whole. */
const LAST_LINE = 'end'
const FIELD = /^([a-zA-Z]+): (.+)$/s

interface Block {
  line: number
  fields: Record<string, unknown>
}

export interface RecordSyntax {
  /** Keys that may repeat in a block. Their values are gathered into a list. */
  lists: ReadonlySet<string>
  /** The key that starts each block after the header. */
  opener?: string
}

function damaged(file: string, line: number, problem: string): CuesmithError {
  return new CuesmithError('E_RECORD', `The record is damaged: ${problem}.`, {
    file,
    line,
    hint: 'Mend that line, or bring the file back with git. Nothing was changed.',
  })
}

function parseSide(lines: (string | undefined)[], file: string, { lists, opener }: RecordSyntax): Block[] {
  const first = lines.findIndex((line) => line !== undefined)
  const version = FIRST_LINE.exec(lines[first] ?? '')?.[1]
  if (version === undefined) throw damaged(file, 1, 'it does not start with "cuesmith record"')
  if (Number(version) > VERSION) {
    throw new CuesmithError('E_RECORD', `The record has format ${version}, which a newer cuesmith wrote.`, {
      file,
      line: 1,
      hint: 'Update cuesmith.',
    })
  }
  const last = lines.findLastIndex((line) => line?.trim())
  let block: Block = { line: first + 1, fields: {} }
  const blocks = [block]
  if (lines[last] !== LAST_LINE) throw damaged(file, last + 1, `it stops before its "${LAST_LINE}" line`)
  for (let index = first + 1; index < last; index++) {
    const line = lines[index]
    if (!line?.trim()) continue
    const [, key, json] = FIELD.exec(line) ?? []
    if (key === undefined || json === undefined)
      throw damaged(file, index + 1, 'the line is not "key: value"')
    let value: unknown
    try {
      value = JSON.parse(json)
    } catch {
      throw damaged(file, index + 1, `the value of "${key}" is not JSON`)
    }
    if (key === opener) blocks.push((block = { line: index + 1, fields: {} }))
    const existing = Object.hasOwn(block.fields, key) ? block.fields[key] : undefined
    if (!lists.has(key)) {
      if (existing !== undefined) throw damaged(file, index + 1, `"${key}" stands twice`)
      block.fields[key] = value
    } else if (Array.isArray(existing)) existing.push(value)
    else block.fields[key] = [value]
  }
  return blocks
}

/** One list of blocks, header first, for each version in the text: two where git left a conflict. */
export function parseRecord(text: string, file: string, syntax: RecordSyntax): Block[][] {
  const lines = text.split('\n')
  return (/^[<>]{7}/m.test(text) ? splitConflict(lines) : [lines]).map((side) =>
    parseSide(side, file, syntax),
  )
}

export function checkBlock<T>(schema: z.ZodType<T>, block: Block | undefined, file: string): T {
  const result = schema.safeParse(block?.fields)
  if (result.success) return result.data
  const [issue] = result.error.issues
  const field = issue?.path.length
    ? `"${issue.path.join('.')}" in the block that starts here`
    : 'the block that starts here'
  throw damaged(file, block?.line ?? 1, `${field} is wrong (${issue?.message})`)
}

export function formatRecord(
  blocks: Record<string, unknown>[],
  { lists }: RecordSyntax,
  version = 1,
): string {
  let text = `cuesmith record ${version}\n`
  for (const fields of blocks) {
    for (const [key, value] of Object.entries(fields)) {
      if (value === undefined) continue
      for (const item of lists.has(key) && Array.isArray(value) ? value : [value])
        text += `${key}: ${JSON.stringify(item)}\n`
    }
    text += '\n'
  }
  return `${text}${LAST_LINE}\n`
}
