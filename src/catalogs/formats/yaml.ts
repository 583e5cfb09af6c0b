// YAML. The library says where each node stands; its printer would change real files.
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml'
import type { CatalogFormat, CatalogParseContext } from '../model.ts'
import { insertAt, lineEnd, lineStart, type Splice } from '../splice.ts'
import { bracesWriter } from './braces.ts'
import { createTreeSplicer, type Draft, type TreeWriter } from './tree-splicer.ts'
import { type Member, readTree, type Tree, type TreeNode } from './tree.ts'
import { spellScalar } from './yaml-scalar.ts'

/** Aliases of aliases can stand for billions of nodes. */
const MAX_BORROWED_NODES = 100_000

/** That of a list's next item. */
function dashAfter(text: string, offset: number): number {
  const pattern = /\n[ \t]*-/g
  pattern.lastIndex = offset
  return pattern.test(text) ? pattern.lastIndex - 1 : offset
}

function toTree(document: Document, text: string, { lineAt, fail }: CatalogParseContext): TreeNode {
  let borrowed = 0
  const trimmed = (start: number, end: number): number => start + text.slice(start, end).trimEnd().length

  function convert(given: unknown, at: number, isBorrowed: boolean): TreeNode {
    const [start = at, end = at] = (isNode(given) && given.range) || []
    if (isBorrowed && ++borrowed > MAX_BORROWED_NODES)
      fail(lineAt(start), 'Its aliases stand for too much, or for themselves.')
    if (isAlias(given)) {
      const original =
        given.resolve(document) ?? fail(lineAt(start), `The alias *${given.source} has no anchor.`)
      return { ...convert(original, start, true), start, end, isAlias: true }
    }
    const node: TreeNode = {
      kind: 'empty',
      start,
      end: trimmed(start, end),
      value: text.slice(start, end).trim(),
      members: new Map(),
    }
    if (isScalar(given)) {
      const isText = typeof given.value === 'string' && !(given.type === 'PLAIN' && /^:\w/.test(given.value))
      return isText
        ? {
            ...node,
            kind: 'text',
            value: String(given.value),
            style: given.type,
            end: given.type?.startsWith('BLOCK') ? end - Number(text[end - 1] === '\n') : node.end,
          }
        : { ...node, kind: given.value === null ? 'empty' : 'literal' }
    }
    if (!isMap(given) && !isSeq(given)) return node
    Object.assign(node, {
      kind: isMap(given) ? 'map' : 'list',
      style: given.flow ? 'flow' : undefined,
      value: given.items.length > 0 ? '' : node.value,
    })
    let last = start
    const add = (key: string, from: number, inner: TreeNode, note?: string | null): void => {
      last = Math.max(from + 1, inner.end)
      node.members.set(key, {
        key,
        parent: node,
        node: inner,
        start: from,
        end: last,
        note: note?.trim().replace(/\s+/g, ' '),
      })
    }
    if (isSeq(given)) {
      given.items.forEach((item, index) => {
        const inner = convert(item, last, isBorrowed)
        add(String(index), given.flow ? inner.start : index === 0 ? start : dashAfter(text, last), inner)
      })
    } else {
      for (const [index, { key, value }] of given.items.entries()) {
        if (!isScalar(key)) return fail(lineAt(last), 'A key is not plain text.')
        const [from = last, to = last] = key.range ?? []
        const inner = convert(value, to + 1, isBorrowed)
        if (key.source !== '<<')
          add(
            key.source ?? '',
            from,
            inner,
            key.commentBefore ??
              (index === 0 ? given.commentBefore : undefined) ??
              (isScalar(value) ? value.comment : undefined),
          )
        else {
          node.hasMerge = true
          last = inner.end
          for (const merged of inner.kind === 'list'
            ? Array.from(inner.members.values(), (item) => item.node)
            : [inner])
            for (const [name, member] of merged.members)
              if (!node.members.has(name))
                node.members.set(name, {
                  ...member,
                  start: from,
                  end: last,
                  node: { ...member.node, isAlias: true },
                })
        }
      }
    }
    if (!given.flow) node.end = last
    return node
  }
  return convert(document.contents, text.length, false)
}

function read(text: string, reading: CatalogParseContext, source?: Tree): Tree {
  const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false })
  const [error] = document.errors
  if (error)
    reading.fail(
      reading.lineAt(error.pos[0]),
      `The file is not YAML: ${error.message.replace(/;.*|\.$/s, '')}.`,
    )
  return readTree(text, toTree(document, text, reading), reading, source)
}

interface Layout {
  step: string
  /** What a list is indented by under its key. */
  listStep: string
}

function layoutOf({ text }: Tree, source: Tree): Layout {
  const steps = (pattern: RegExp): string | undefined =>
    (pattern.exec(text) ?? pattern.exec(source.text))?.[2]
  const step = steps(/^( *)[^\s#-].*:\n\1( +)[^\s#-]/m) ?? '  '
  return { step, listStep: steps(/^( *)[^\s#-].*:\n\1( *)-\s/m) ?? step }
}

/** What follows a key's colon or an item's dash. */
function spellValue(draft: Draft, margin: string, layout: Layout, style = draft.like?.style): string {
  if ('value' in draft)
    return draft.isLiteral
      ? ` ${draft.value}`.trimEnd()
      : ` ${spellScalar(draft.value, style, margin + layout.step)}`
  const inner = margin + (draft.isList ? layout.listStep : layout.step)
  return spellMembers([...draft.members], draft.isList, inner, layout)
}

/** Each after a line break. */
function spellMembers(drafts: [string, Draft][], isList: boolean, margin: string, layout: Layout): string {
  const spellItem = (draft: Draft): string =>
    'value' in draft
      ? spellValue(draft, margin, layout)
      : ` ${spellMembers([...draft.members], draft.isList, `${margin}  `, layout).trimStart()}`
  const spellKey = (key: string): string => (/^(?:0|[1-9]\d*)$/.test(key) ? key : spellScalar(key, undefined))
  return drafts
    .map(
      ([key, draft]) =>
        `\n${margin}${isList ? `-${spellItem(draft)}` : `${spellKey(key)}:${spellValue(draft, margin, layout)}`}`,
    )
    .join('')
}

const marginOf = (text: string, { start }: Member): string => ' '.repeat(start - lineStart(text, start))

function replace(tree: Tree, member: Member, draft: Draft): Splice {
  const { node, parent } = member
  if (parent.style === 'flow') return bracesWriter.replace(tree, member, draft)
  const { text } = tree
  const end = lineEnd(text, node.end)
  const rest = text.slice(node.end, end)
  // A block would take in a comment that follows on the line.
  const style =
    node.kind === 'text' && node.value !== '' ? node.style : rest.trim() ? 'QUOTE_DOUBLE' : draft.like?.style
  const layout = layoutOf(tree, tree)
  const spelled = spellValue(
    draft,
    marginOf(text, member),
    parent.kind === 'list' ? { ...layout, listStep: '  ' } : layout,
    style,
  )
  const start = member.start + text.slice(member.start, node.start).trimEnd().length
  return 'value' in draft
    ? { start, end: node.end, text: spelled + (rest.startsWith('#') ? ' ' : '') }
    : { start, end, text: (rest.trim() && ` ${rest.trim()}`) + spelled }
}

function insert(
  tree: Tree,
  parent: TreeNode,
  after: Member | undefined,
  drafts: [string, Draft][],
  source: Tree,
): Splice[] {
  if (parent.style === 'flow') return bracesWriter.insert(tree, parent, after, drafts, source)
  const { text } = tree
  const [first] = parent.members.values()
  const margin = first ? marginOf(text, first) : ''
  const lines = spellMembers(
    drafts,
    first ? parent.kind === 'list' : source.root.kind === 'list',
    margin,
    layoutOf(tree, source),
  )
  if (!first) return [insertAt(text.length, `${/[^\n]$/.test(text) ? lines : lines.slice(1)}\n`)]
  // In Ruby, a merge overrides the keys above it.
  const merge = [...(parent.hasMerge ? parent.members.values() : [])].find(({ start }) =>
    text.startsWith('<<', start),
  )
  if (after ?? merge) return [insertAt(lineEnd(text, Math.max(after?.end ?? 0, merge?.end ?? 0)), lines)]
  // The comments above a key stay with it, unless they head the file.
  let at = lineStart(text, first.start)
  if (text.slice(at, first.start).trim() !== '')
    return [insertAt(first.start, `${lines.trimStart()}\n${margin}`)]
  while (parent !== tree.root && /^\s*#/.test(text.slice(lineStart(text, at - 1), at)))
    at = lineStart(text, at - 1)
  return [insertAt(at, `${lines.slice(1)}\n`)]
}

function remove(tree: Tree, parent: TreeNode, members: Set<Member>): Splice[] {
  if (parent.style === 'flow') return bracesWriter.remove(tree, parent, members)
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

const writer: TreeWriter = {
  blank: ({ text }) => (/^---$/m.test(text) ? '---\n' : ''),
  replace,
  insert,
  remove,
}

export const yaml: CatalogFormat<Tree> = { read, splicer: createTreeSplicer(writer) }
