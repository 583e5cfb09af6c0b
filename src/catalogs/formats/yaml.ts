// Reads YAML. The library is used only to parse, since its printer would reformat the file.
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import type { CatalogFormat, CatalogParseContext } from '../model.ts'
import { createTreeSplicer } from './tree-splicer.ts'
import { readTree, type Tree, type TreeNode } from './tree.ts'
import { yamlWriter } from './yaml-writer.ts'

/** Aliases of aliases can expand to billions of nodes. */
const MAX_ALIASED_NODES = 100_000

interface Converter extends CatalogParseContext {
  document: Document
  text: string
  /** How many nodes have been reached through aliases so far. */
  aliasedNodes: number
}

/** Returns the offset of the dash of a block list's next item. */
function findNextDash(text: string, offset: number): number {
  const pattern = /\n[ \t]*-/g
  pattern.lastIndex = offset
  return pattern.test(text) ? pattern.lastIndex - 1 : offset
}

/** Returns the member's end. */
function addMember(
  parent: TreeNode,
  key: string,
  start: number,
  node: TreeNode,
  comment?: string | null,
): number {
  const end = Math.max(start + 1, node.end)
  parent.members.set(key, { key, parent, node, start, end, note: comment?.trim().replace(/\s+/g, ' ') })
  return end
}

/** Handles `<<: *a` and `<<: [*a, *b]`. Each merged member gets the span of the `<<` entry. */
function addMergedMembers(parent: TreeNode, start: number, value: TreeNode): void {
  parent.hasMerge = true
  const maps = value.kind === 'list' ? Array.from(value.members.values(), ({ node }) => node) : [value]
  for (const map of maps)
    for (const [key, member] of map.members)
      if (!parent.members.has(key))
        parent.members.set(key, { ...member, start, end: value.end, node: { ...member.node, isAlias: true } })
}

/** Returns the end of the last item. */
function addListItems(node: TreeNode, list: YAMLSeq, isInAlias: boolean, converter: Converter): number {
  let end = node.start
  for (const [index, item] of list.items.entries()) {
    const value = toTreeNode(item, end, isInAlias, converter)
    let start = node.start
    if (list.flow) start = value.start
    else if (index > 0) start = findNextDash(converter.text, end)
    end = addMember(node, String(index), start, value)
  }
  return end
}

/** Returns the end of the last entry. */
function addMapEntries(node: TreeNode, map: YAMLMap, isInAlias: boolean, converter: Converter): number {
  let end = node.start
  for (const [index, { key, value }] of map.items.entries()) {
    if (!isScalar(key)) return converter.fail(converter.lineAt(end), 'A key is not plain text.')
    const [keyStart = end, keyEnd = end] = key.range ?? []
    const child = toTreeNode(value, keyEnd + 1, isInAlias, converter)
    if (key.source === '<<') {
      addMergedMembers(node, keyStart, child)
      end = child.end
      continue
    }
    // The library attaches the comment above the first key to the map itself.
    const commentAbove = key.commentBefore ?? (index === 0 ? map.commentBefore : undefined)
    const comment = commentAbove ?? (isScalar(value) ? value.comment : undefined)
    end = addMember(node, key.source ?? '', keyStart, child, comment)
  }
  return end
}

/** `rangeEnd` is where the library ends the scalar, which for a block is after its last line break. */
function toScalarNode(node: TreeNode, { value, type }: Scalar, rangeEnd: number, text: string): TreeNode {
  if (value === null) return node
  const isRubySymbol = typeof value === 'string' && type === 'PLAIN' && /^:\w/.test(value)
  if (typeof value !== 'string' || isRubySymbol) return { ...node, kind: 'literal' }
  const end = type?.startsWith('BLOCK') ? rangeEnd - Number(text[rangeEnd - 1] === '\n') : node.end
  return { ...node, kind: 'text', value, style: type, end }
}

/** `offset` is the position to use if the value is missing, and so has none. */
function toTreeNode(yamlNode: unknown, offset: number, isInAlias: boolean, converter: Converter): TreeNode {
  const { document, text, lineAt, fail } = converter
  const [start = offset, end = offset] = (isNode(yamlNode) && yamlNode.range) || []
  if (isInAlias && ++converter.aliasedNodes > MAX_ALIASED_NODES)
    fail(lineAt(start), 'Its aliases stand for too much, or for themselves.')
  if (isAlias(yamlNode)) {
    const anchored =
      yamlNode.resolve(document) ?? fail(lineAt(start), `The alias *${yamlNode.source} has no anchor.`)
    return { ...toTreeNode(anchored, start, true, converter), start, end, isAlias: true }
  }
  const written = text.slice(start, end).trimEnd()
  const node: TreeNode = {
    kind: 'empty',
    start,
    end: start + written.length,
    value: written.trimStart(),
    members: new Map(),
  }
  if (isScalar(yamlNode)) return toScalarNode(node, yamlNode, end, text)
  if (!isMap(yamlNode) && !isSeq(yamlNode)) return node
  node.kind = isMap(yamlNode) ? 'map' : 'list'
  node.style = yamlNode.flow ? 'flow' : undefined
  if (yamlNode.items.length > 0) node.value = ''
  const lastEnd = isMap(yamlNode)
    ? addMapEntries(node, yamlNode, isInAlias, converter)
    : addListItems(node, yamlNode, isInAlias, converter)
  if (!yamlNode.flow) node.end = lastEnd
  return node
}

function read(text: string, context: CatalogParseContext, source?: Tree): Tree {
  const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false })
  const [error] = document.errors
  if (error)
    context.fail(
      context.lineAt(error.pos[0]),
      `The file is not YAML: ${error.message.replace(/;.*|\.$/s, '')}.`,
    )
  const root = toTreeNode(document.contents, text.length, false, {
    ...context,
    document,
    text,
    aliasedNodes: 0,
  })
  return readTree(text, root, context, source)
}

export const yaml: CatalogFormat<Tree> = { read, splicer: createTreeSplicer(yamlWriter) }
