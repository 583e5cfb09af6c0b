// Writes changes into JSON, and into YAML's flow style, which has the same brackets and commas.
import { deleteSpan, indentBefore, insertAt, lineEnd, lineIndentAt, type Splice } from '../splice.ts'
import type { NewNode, TreeWriter } from './tree-splicer.ts'
import type { Member, Tree, TreeNode } from './tree.ts'

interface Layout {
  /** Undefined in a file that is all on one line. */
  indentUnit: string | undefined
  colon: string
  quote(text: string): string
}

function detectLayout({ text }: Tree): Layout {
  // If a file escapes all non-ASCII characters, whatever reads it may depend on that.
  const isAscii = /\\u[\da-f]{4}/i.test(text) && !/\P{ASCII}/u.test(text)
  const escape = (json: string): string =>
    json.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return {
    indentUnit: /^([ \t]*)["{]/m.exec(text.replace(/^[^]*?[[{]/, '.'))?.[1],
    colon: /"(\s?:[ \t]?)/.exec(text)?.[1] ?? ': ',
    quote: (value) => (isAscii ? escape(JSON.stringify(value)) : JSON.stringify(value)),
  }
}

const spaceAfterComma = ({ colon }: Layout): string => (colon.endsWith(' ') ? ' ' : '')

const layoutCache = new WeakMap<Tree, Layout>()

/** An empty target copies the layout of its source. */
function layoutFor(target: Tree, source = target): Layout {
  const layout = layoutCache.get(target) ?? detectLayout(target.root.members.size > 0 ? target : source)
  layoutCache.set(target, layout)
  return layout
}

/** Without `indent`, it writes everything on one line. */
function serialize(newNode: NewNode, layout: Layout, indent: string | undefined): string {
  if ('value' in newNode) return newNode.isLiteral ? newNode.value : layout.quote(newNode.value)
  const innerIndent =
    indent === undefined || layout.indentUnit === undefined ? undefined : indent + layout.indentUnit
  const items = serializeMembers([...newNode.members], newNode.isList, layout, innerIndent)
  const body =
    innerIndent === undefined
      ? items.join(`,${spaceAfterComma(layout)}`)
      : `\n${innerIndent}${items.join(`,\n${innerIndent}`)}\n${indent}`
  return newNode.isList ? `[${body}]` : `{${body}}`
}

function serializeMembers(
  entries: [string, NewNode][],
  isList: boolean,
  layout: Layout,
  indent: string | undefined,
): string[] {
  return entries.map(
    ([key, newNode]) => (isList ? '' : layout.quote(key) + layout.colon) + serialize(newNode, layout, indent),
  )
}

/** Returns the offset after a member's comma, or undefined if it has none. */
function commaAfter(text: string, { end }: Member): number | undefined {
  const pattern = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*,/y
  pattern.lastIndex = end
  return pattern.test(text) ? pattern.lastIndex : undefined
}

function insert(
  tree: Tree,
  parent: TreeNode,
  after: Member | undefined,
  entries: [string, NewNode][],
  source: Tree,
): Splice[] {
  const { text } = tree
  const layout = layoutFor(tree, source)
  const [first] = parent.members.values()
  const isList = parent.kind === 'list'
  if (!first) {
    const container = serialize(
      { sourceNode: undefined, members: new Map(entries), isList },
      layout,
      lineIndentAt(text, parent.start),
    )
    // If there are comments between the brackets, insert rather than replace, so that they stay.
    const isEmpty = text.slice(parent.start + 1, parent.end - 1).trim() === ''
    return [
      isEmpty ? { ...parent, text: container } : insertAt(parent.start + 1, container.slice(1, -1).trimEnd()),
    ]
  }
  const indent = indentBefore(text, (after ?? first).start)
  const gap = indent === undefined ? spaceAfterComma(layout) : `\n${indent}`
  const items = gap + serializeMembers(entries, isList, layout, indent).join(`,${gap}`)
  if (!after)
    return [
      indent === undefined
        ? insertAt(first.start, `${items.trimStart()},${gap}`)
        : insertAt(parent.start + 1, `${items},`),
    ]
  const comma = commaAfter(text, after)
  const from = comma ?? after.end
  // Insert after a trailing comment, so that it stays with its member.
  const end = indent === undefined ? from : lineEnd(text, from)
  const at = /^\s*(?:\/\/.*|#.*|\/\*.*\*\/\s*)?$/.test(text.slice(from, end)) ? end : from
  return comma === undefined ? [insertAt(after.end, ','), insertAt(at, items)] : [insertAt(at, `${items},`)]
}

function remove({ text }: Tree, parent: TreeNode, members: Set<Member>): Splice[] {
  const all = [...parent.members.values()]
  const splices = [...members].map((member) =>
    deleteSpan(text, { start: member.start, end: commaAfter(text, member) ?? member.end }),
  )
  const last = all.at(-1)
  const lastKept = all.findLast((member) => !members.has(member))
  // If the last member is removed, the one before it must not be left with a trailing comma.
  const comma =
    last && lastKept && last !== lastKept && commaAfter(text, last) === undefined
      ? commaAfter(text, lastKept)
      : undefined
  return comma === undefined ? splices : [...splices, { start: comma - 1, end: comma, text: '' }]
}

export const jsonWriter: TreeWriter = {
  createEmpty: ({ root, text }) => (root.kind === 'list' ? '[]' : '{}') + (text.endsWith('\n') ? '\n' : ''),
  replace: (tree, { node, start }, newNode) => ({
    start: node.start,
    end: node.end,
    text: serialize(newNode, layoutFor(tree), indentBefore(tree.text, start)),
  }),
  insert,
  remove,
}
