// Writes changes into block-style YAML. Flow style is left to the JSON writer.
import { insertAt, lineEnd, lineStart, type Splice } from '../splice.ts'
import { jsonWriter } from './json-writer.ts'
import type { NewNode, TreeWriter } from './tree-splicer.ts'
import type { Member, Tree, TreeNode } from './tree.ts'
import { serializeScalar } from './yaml-scalar.ts'

interface Layout {
  indentUnit: string
  /** How far a list is indented under its key, which may be not at all. */
  listIndent: string
}

/** Falls back on the source's layout where the target has no example. */
function detectLayout({ text }: Tree, source: Tree): Layout {
  const findIndent = (pattern: RegExp): string | undefined =>
    (pattern.exec(text) ?? pattern.exec(source.text))?.[2]
  const indentUnit = findIndent(/^( *)[^\s#-].*:\n\1( +)[^\s#-]/m) ?? '  '
  return { indentUnit, listIndent: findIndent(/^( *)[^\s#-].*:\n\1( *)-\s/m) ?? indentUnit }
}

/** Writes what follows a key's colon or an item's dash. */
function serializeValue(
  newNode: NewNode,
  indent: string,
  layout: Layout,
  style = newNode.sourceNode?.style,
): string {
  if ('value' in newNode)
    return newNode.isLiteral
      ? ` ${newNode.value}`.trimEnd()
      : ` ${serializeScalar(newNode.value, style, indent + layout.indentUnit)}`
  const innerIndent = indent + (newNode.isList ? layout.listIndent : layout.indentUnit)
  return serializeMembers([...newNode.members], newNode.isList, innerIndent, layout)
}

/** Starts each member with a line break. */
function serializeMembers(
  entries: [string, NewNode][],
  isList: boolean,
  indent: string,
  layout: Layout,
): string {
  const serializeItem = (newNode: NewNode): string =>
    'value' in newNode
      ? serializeValue(newNode, indent, layout)
      : ` ${serializeMembers([...newNode.members], newNode.isList, `${indent}  `, layout).trimStart()}`
  const serializeKey = (key: string): string =>
    /^(?:0|[1-9]\d*)$/.test(key) ? key : serializeScalar(key, undefined)
  return entries
    .map(([key, newNode]) =>
      isList
        ? `\n${indent}-${serializeItem(newNode)}`
        : `\n${indent}${serializeKey(key)}:${serializeValue(newNode, indent, layout)}`,
    )
    .join('')
}

const indentOf = (text: string, { start }: Member): string => ' '.repeat(start - lineStart(text, start))

function replace(tree: Tree, member: Member, newNode: NewNode): Splice {
  const { node, parent } = member
  if (parent.style === 'flow') return jsonWriter.replace(tree, member, newNode)
  const { text } = tree
  const end = lineEnd(text, node.end)
  const restOfLine = text.slice(node.end, end)
  // An existing text keeps its style. A new one copies the source's, unless a comment follows on the line,
  // which a block scalar would swallow.
  const newStyle = restOfLine.trim() ? 'QUOTE_DOUBLE' : newNode.sourceNode?.style
  const style = node.kind === 'text' && node.value !== '' ? node.style : newStyle
  const layout = detectLayout(tree, tree)
  const serialized = serializeValue(
    newNode,
    indentOf(text, member),
    parent.kind === 'list' ? { ...layout, listIndent: '  ' } : layout,
    style,
  )
  const start = member.start + text.slice(member.start, node.start).trimEnd().length
  return 'value' in newNode
    ? { start, end: node.end, text: serialized + (restOfLine.startsWith('#') ? ' ' : '') }
    : { start, end, text: (restOfLine.trim() && ` ${restOfLine.trim()}`) + serialized }
}

function insert(
  tree: Tree,
  parent: TreeNode,
  after: Member | undefined,
  entries: [string, NewNode][],
  source: Tree,
): Splice[] {
  if (parent.style === 'flow') return jsonWriter.insert(tree, parent, after, entries, source)
  const { text } = tree
  const [first] = parent.members.values()
  const indent = first ? indentOf(text, first) : ''
  const lines = serializeMembers(
    entries,
    first ? parent.kind === 'list' : source.root.kind === 'list',
    indent,
    detectLayout(tree, source),
  )
  if (!first) return [insertAt(text.length, `${/[^\n]$/.test(text) ? lines : lines.slice(1)}\n`)]
  // In Ruby, a merge overrides the keys above it, so new keys go below it.
  const merge = parent.hasMerge
    ? [...parent.members.values()].find(({ start }) => text.startsWith('<<', start))
    : undefined
  if (after ?? merge) return [insertAt(lineEnd(text, Math.max(after?.end ?? 0, merge?.end ?? 0)), lines)]
  let at = lineStart(text, first.start)
  // The first key shares its line with a list's dash.
  if (text.slice(at, first.start).trim() !== '')
    return [insertAt(first.start, `${lines.trimStart()}\n${indent}`)]
  // Insert above the first key's comments, except at the root, where they are the file's header.
  while (parent !== tree.root && /^\s*#/.test(text.slice(lineStart(text, at - 1), at)))
    at = lineStart(text, at - 1)
  return [insertAt(at, `${lines.slice(1)}\n`)]
}

function remove(tree: Tree, parent: TreeNode, members: Set<Member>): Splice[] {
  if (parent.style === 'flow') return jsonWriter.remove(tree, parent, members)
  const { text } = tree
  return [...members].map(({ start, end }) => {
    const isFirstOnLine = text.slice(lineStart(text, start), start).trim() === ''
    return {
      start: isFirstOnLine ? lineStart(text, start) : start,
      end: lineEnd(text, end) + (isFirstOnLine ? 1 : 0),
      text: '',
    }
  })
}

export const yamlWriter: TreeWriter = {
  createEmpty: ({ text }) => (/^---$/m.test(text) ? '---\n' : ''),
  replace,
  insert,
  remove,
}
