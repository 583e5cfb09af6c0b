// JSON, with the comments and trailing commas that editors allow.
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import type { CatalogFormat, CatalogParseContext } from '../model.ts'
import { bracesWriter } from './braces.ts'
import { createTreeSplicer } from './tree-splicer.ts'
import { readTree, type Tree, type TreeNode } from './tree.ts'

const KINDS: Record<string, TreeNode['kind']> = {
  object: 'map',
  array: 'list',
  string: 'text',
  null: 'empty',
}

function toTree({ type, offset, length, value, children = [] }: Node, text: string): TreeNode {
  const [start, end] = [offset, offset + length]
  const kind = KINDS[type] ?? 'literal'
  const node: TreeNode = {
    kind,
    start,
    end,
    members: new Map(),
    value: kind === 'text' ? String(value) : children.length > 0 ? '' : text.slice(start, end),
  }
  let from = start
  children.forEach((child, index) => {
    const [name, inner = child] = kind === 'map' ? (child.children ?? []) : []
    const key = name ? String(name.value) : String(index)
    // What follows on the line of the last member is about that one.
    const comments = text
      .slice(from, child.offset)
      .replace(/^.*/, '')
      .match(/(?<=\/\/).*|(?<=\/\*)[^]*?(?=\*\/)/g)
    from = child.offset + child.length
    // Of a key that stands twice, the last counts, as for JSON.parse.
    node.members.delete(key)
    node.members.set(key, {
      key,
      parent: node,
      node: toTree(inner, text),
      start: child.offset,
      end: from,
      note: comments?.join(' ').trim(),
    })
  })
  return node
}

function read(text: string, reading: CatalogParseContext, source?: Tree): Tree {
  const errors: ParseError[] = []
  const root = parseTree(text, errors, { allowTrailingComma: true })
  const [error] = errors
  if (root && !error) return readTree(text, toTree(root, text), reading, source)
  const problem =
    error &&
    printParseErrorCode(error.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase()
  return reading.fail(
    reading.lineAt(error?.offset ?? 0),
    `The file is not JSON: ${problem ?? 'it is empty'}.`,
  )
}

export const json: CatalogFormat<Tree> = { read, splicer: createTreeSplicer(bracesWriter) }
