// Writes into a map or list that has brackets and commas: all of JSON's, and YAML's in flow style.
import { cutOut, indentAt, insertAt, lineEnd, marginAt, type Splice } from '../splice.ts'
import type { Draft, TreeWriter } from './tree-splicer.ts'
import type { Member, Tree, TreeNode } from './tree.ts'

interface Layout {
  /** Absent in a file that is all on one line. */
  step: string | undefined
  colon: string
  quote(text: string): string
}

function layoutOf({ text }: Tree): Layout {
  // A file that escapes all but ASCII is read by something that needs that.
  const isAscii = /\\u[\da-f]{4}/i.test(text) && !/\P{ASCII}/u.test(text)
  const escape = (json: string): string =>
    json.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return {
    step: /^([ \t]*)["{]/m.exec(text.replace(/^[^]*?[[{]/, '.'))?.[1],
    colon: /"(\s?:[ \t]?)/.exec(text)?.[1] ?? ': ',
    quote: (value) => (isAscii ? escape(JSON.stringify(value)) : JSON.stringify(value)),
  }
}

const layouts = new WeakMap<Tree, Layout>()
function layoutFor(target: Tree, source = target): Layout {
  const layout = layouts.get(target) ?? layoutOf(target.root.members.size > 0 ? target : source)
  layouts.set(target, layout)
  return layout
}

/** Without `margin`, on one line. */
function spell(draft: Draft, layout: Layout, margin: string | undefined): string {
  if ('value' in draft) return draft.isLiteral ? draft.value : layout.quote(draft.value)
  const inner = margin === undefined || layout.step === undefined ? undefined : margin + layout.step
  const items = spellMembers([...draft.members], draft.isList, layout, inner)
  const body =
    inner === undefined
      ? items.join(layout.colon.endsWith(' ') ? ', ' : ',')
      : `\n${inner}${items.join(`,\n${inner}`)}\n${margin}`
  return draft.isList ? `[${body}]` : `{${body}}`
}

function spellMembers(
  drafts: [string, Draft][],
  isList: boolean,
  layout: Layout,
  margin: string | undefined,
): string[] {
  return drafts.map(
    ([key, draft]) => (isList ? '' : layout.quote(key) + layout.colon) + spell(draft, layout, margin),
  )
}

/** The offset after the comma that follows a member, if one does. */
function commaAfter(text: string, { end }: Member): number | undefined {
  const pattern = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*,/y
  pattern.lastIndex = end
  return pattern.test(text) ? pattern.lastIndex : undefined
}

function insert(
  tree: Tree,
  parent: TreeNode,
  after: Member | undefined,
  drafts: [string, Draft][],
  source: Tree,
): Splice[] {
  const { text } = tree
  const layout = layoutFor(tree, source)
  const [first] = parent.members.values()
  const isList = parent.kind === 'list'
  if (!first) {
    const whole = spell(
      { like: undefined, members: new Map(drafts), isList },
      layout,
      marginAt(text, parent.start),
    )
    const isBare = text.slice(parent.start + 1, parent.end - 1).trim() === ''
    return [isBare ? { ...parent, text: whole } : insertAt(parent.start + 1, whole.slice(1, -1).trimEnd())]
  }
  const margin = indentAt(text, (after ?? first).start)
  const gap = margin === undefined ? (layout.colon.endsWith(' ') ? ' ' : '') : `\n${margin}`
  const items = gap + spellMembers(drafts, isList, layout, margin).join(`,${gap}`)
  if (!after)
    return [
      margin === undefined
        ? insertAt(first.start, `${items.trimStart()},${gap}`)
        : insertAt(parent.start + 1, `${items},`),
    ]
  const comma = commaAfter(text, after)
  const from = comma ?? after.end
  // A comment at the end of a line stays with its own member.
  const end = margin === undefined ? from : lineEnd(text, from)
  const at = /^\s*(?:\/\/.*|#.*|\/\*.*\*\/\s*)?$/.test(text.slice(from, end)) ? end : from
  return comma === undefined ? [insertAt(after.end, ','), insertAt(at, items)] : [insertAt(at, `${items},`)]
}

function remove({ text }: Tree, parent: TreeNode, members: Set<Member>): Splice[] {
  const all = [...parent.members.values()]
  const splices = [...members].map((member) =>
    cutOut(text, { start: member.start, end: commaAfter(text, member) ?? member.end }),
  )
  const [last, lastKept] = [all.at(-1), all.findLast((member) => !members.has(member))]
  const comma =
    last && lastKept && last !== lastKept && commaAfter(text, last) === undefined
      ? commaAfter(text, lastKept)
      : undefined
  return comma === undefined ? splices : [...splices, { start: comma - 1, end: comma, text: '' }]
}

export const bracesWriter: TreeWriter = {
  blank: ({ root, text }) => (root.kind === 'list' ? '[]' : '{}') + (text.endsWith('\n') ? '\n' : ''),
  replace: (tree, { node, start }, draft) => ({
    start: node.start,
    end: node.end,
    text: spell(draft, layoutFor(tree), indentAt(tree.text, start)),
  }),
  insert,
  remove,
}
