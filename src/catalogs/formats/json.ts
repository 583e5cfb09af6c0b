// JSON, with the comments and trailing commas that editors allow.
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import type { CatalogFormat, CatalogParseContext } from '../model.ts'
import { jsonWriter } from './json-writer.ts'
import { createTreeSplicer } from './tree-splicer.ts'
import { readTree, type Tree, type TreeNode } from './tree.ts'

const KINDS: Record<string, TreeNode['kind']> = {
  object: 'map',
  array: 'list',
  string: 'text',
  null: 'empty',
}

function toTreeNode({ type, offset, length, value, children = [] }: Node, text: string): TreeNode {
  const start = offset
  const end = offset + length
  const kind = KINDS[type] ?? 'literal'
  const leafSource = children.length > 0 ? '' : text.slice(start, end)
  const node: TreeNode = {
    kind,
    start,
    end,
    members: new Map(),
    value: kind === 'text' ? String(value) : leafSource,
  }
  let previousEnd = start
  children.forEach((child, index) => {
    const [keyNode, valueNode = child] = kind === 'map' ? (child.children ?? []) : []
    const key = keyNode ? String(keyNode.value) : String(index)
    // Skip the rest of the previous member's line, since a comment there is about that member.
    const comments = text
      .slice(previousEnd, child.offset)
      .replace(/^.*/, '')
      .match(/(?<=\/\/).*|(?<=\/\*)[^]*?(?=\*\/)/g)
    previousEnd = child.offset + child.length
    // The last of duplicate keys wins, as with JSON.parse.
    node.members.delete(key)
    node.members.set(key, {
      key,
      parent: node,
      node: toTreeNode(valueNode, text),
      start: child.offset,
      end: previousEnd,
      note: comments?.join(' ').trim(),
    })
  })
  return node
}

function read(text: string, context: CatalogParseContext, source?: Tree): Tree {
  const errors: ParseError[] = []
  const root = parseTree(text, errors, { allowTrailingComma: true })
  const [error] = errors
  if (root && !error) return readTree(text, toTreeNode(root, text), context, source)
  const problem =
    error &&
    printParseErrorCode(error.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase()
  return context.fail(
    context.lineAt(error?.offset ?? 0),
    `The file is not JSON: ${problem ?? 'it is empty'}.`,
  )
}

export const json: CatalogFormat<Tree> = { read, splicer: createTreeSplicer(jsonWriter) }
