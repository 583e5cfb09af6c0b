// What JSON and YAML have in common: messages at the leaves of a tree.
import { canonicalTag, matchesLocale } from '../../text/language.ts'
import { type Catalog, type Message, type CatalogParseContext, SINGLE, type Syntax } from '../model.ts'
import { CATEGORIES, cldrForms } from '../plural-forms.ts'
import type { Span } from '../splice.ts'
import { detectIcu, disarmApostrophes } from '../syntax/icu.ts'
import { COMMON_SYNTAX } from '../syntax/tokens.ts'

export interface TreeNode extends Span {
  /** A `literal` is a number or the like, and `empty` is null. */
  kind: 'map' | 'list' | 'text' | 'literal' | 'empty'
  /** A text's value, or else how the node is written. */
  value: string
  members: Map<string, Member>
  /** How YAML has written it. */
  style?: string
  /** It stands elsewhere in the file, and an alias or a merge brings it here. */
  isAlias?: boolean
  hasMerge?: boolean
}

/** From its key or dash to the end of its value. */
export interface Member extends Span {
  key: string
  node: TreeNode
  parent: TreeNode
  note?: string
}

export interface TreeMessage extends Message {
  /** Of a plural, the path of its map, or that of its keys without their endings. */
  path: string[]
  /** Whether its forms are keys such as `file_one`, and not a map. */
  hasEndings: boolean
  /** By form. */
  members: Map<string, Member>
}

export interface Tree extends Catalog {
  messages: TreeMessage[]
  root: TreeNode
  /** The key of the language that holds all else, as in Rails. */
  rootKey: string | undefined
  syntax: Syntax
}

const ENDINGS = '_*'
const ENDING = new RegExp(`^(.+)_(${CATEGORIES.join('|')})$`)
/** Settings that stand among the messages: of Rails, of editors and of Flutter. */
const SETTING = /^(?:date\.order\.\d+|i18n\..*|number\..*round_mode|\$schema|@.*)$/

export const isContainer = ({ kind }: TreeNode): boolean => kind === 'map' || kind === 'list'
const isLeaf = ({ node }: Member): boolean => node.kind === 'text' || node.kind === 'empty'

function findRootKey(root: TreeNode, locale: string, source: Tree | undefined): string | undefined {
  if (source ? source.rootKey === undefined : root.members.size !== 1) return undefined
  const fits = ({ key, node }: Member): boolean => {
    const tag = canonicalTag(key)
    return (
      tag !== undefined && node.kind !== 'text' && (matchesLocale(tag, locale) || matchesLocale(locale, tag))
    )
  }
  return [...root.members.values()].find(fits)?.key ?? (source && locale)
}

export function readTree(
  text: string,
  root: TreeNode,
  { locale, lineAt, fail }: CatalogParseContext,
  source: Tree | undefined,
): Tree {
  if (root.kind === 'text' || root.kind === 'literal')
    fail(lineAt(root.start), 'The file holds one value, and no keys.')
  const rootKey = findRootKey(root, locale, source)
  const [stranger] = rootKey === undefined || root.members.has(rootKey) ? [] : root.members.values()
  if (stranger)
    fail(
      lineAt(stranger.start),
      `Its messages stand under "${stranger.key}".`,
      `Put them under "${rootKey}".`,
    )
  const known = new Map(source?.messages.map((message) => [message.id, message]))
  const syntax: Syntax = source?.syntax ?? { ...COMMON_SYNTAX }
  const messages = new Map<string, TreeMessage>()

  /** "gender_other" is no plural, and a translation's are those of its source. */
  function isPlural(id: string, forms: Map<string, Member>): boolean {
    if (known.has(id + ENDINGS)) return true
    const other = forms.get('other')?.node.value
    const isOwnKey =
      source?.messages.length &&
      [...forms.values()].some(({ key }) => known.has(id.replace(/[^.]*$/, key)) || known.has(`${id}.${key}`))
    // "Option one", "Option two" and "Other option" count nothing, and English has no form for two.
    const isList =
      !source &&
      [...forms.keys()].some(
        (form) => form !== 'zero' && !cldrForms(locale).some(({ name }) => name === form),
      ) &&
      !id.endsWith('_ordinal') &&
      ![...forms.values()].some(({ node }) => /[{%]/.test(node.value))
    return (
      !isOwnKey &&
      !isList &&
      (known.has(id) ||
        (other !== undefined &&
          (forms.size > 1 || /count\b/.test(other) || (!source && cldrForms(locale).length === 1))))
    )
  }

  function add(path: string[], members: Map<string, Member>, holder: Member, hasEndings = false): void {
    let id = path.join('.')
    // "file" may stand beside "file_one", and "a.b" both flat and nested.
    if (
      hasEndings &&
      (known.has(id + ENDINGS) || (holder.parent.members.has(path.at(-1) ?? '') && !known.get(id)?.plural))
    )
      id += ENDINGS
    if (members.has(SINGLE) && known.get(id)?.hasEndings && holder.parent.members.has(`${holder.key}_other`))
      id += '+'
    while (messages.has(id)) id += '+'
    const { kind } = holder.node
    const isSingle = members.has(SINGLE)
    const isNote = holder.key === 'description' && holder.parent.members.has('defaultMessage')
    messages.set(id, {
      id,
      path,
      hasEndings,
      members,
      syntax,
      forms: Object.fromEntries(
        [...members].map(([form, { node }]) => [form, node.kind === 'empty' && source ? '' : node.value]),
      ),
      line: lineAt(holder.start),
      note:
        holder.note ??
        (holder.key === 'defaultMessage' ? holder.parent.members.get('description')?.node.value : undefined),
      plural: isSingle ? undefined : path.at(-1)?.endsWith('_ordinal') ? 'ordinal' : 'cardinal',
      isFixed: isSingle && (kind !== 'text' || isNote || SETTING.test(id)),
    })
  }

  function visit(node: TreeNode, path: string[]): void {
    const groups = new Map<string, Map<string, Member>>()
    for (const member of node.members.values()) {
      const [, stem, form = ''] = (isLeaf(member) && ENDING.exec(member.key)) || []
      if (stem !== undefined)
        groups.set(stem, (groups.get(stem) ?? new Map<string, Member>()).set(form, member))
    }
    for (const member of node.members.values()) {
      const { key, node: inner } = member
      const stem = ENDING.exec(key)?.[1] ?? ''
      const group = groups.get(stem)
      const own = [...path, key]
      const hasForms =
        inner.kind === 'map' &&
        inner.members.size > 0 &&
        [...inner.members.values()].every((form) => isLeaf(form) && CATEGORIES.includes(form.key))
      if (group && isLeaf(member) && isPlural([...path, stem].join('.'), group)) {
        if (group.values().next().value === member) add([...path, stem], group, member, true)
      } else if (hasForms && isPlural(own.join('.'), inner.members)) add(own, inner.members, member)
      else if (isContainer(inner) && (inner.members.size > 0 || source)) visit(inner, own)
      else add(own, new Map([[SINGLE, member]]), member)
    }
  }

  const top = rootKey === undefined ? root : root.members.get(rootKey)?.node
  if (top) visit(top, [])
  for (const message of source?.messages ?? []) {
    if (top && isInherited(top, message, source)) messages.set(message.id, { ...message, isInherited: true })
  }
  const all = [...messages.values()]
  if (!source)
    syntax.icu = detectIcu(all.flatMap(({ forms, isFixed }) => (isFixed ? [] : Object.values(forms))))
  if (!source && !syntax.icu) syntax.finish = disarmApostrophes
  return { text, root, rootKey, syntax, messages: all }
}

/** Whether a translation leaves a message to an alias or a merge, so that it follows the one that is written out. */
function isInherited(top: TreeNode, { path }: TreeMessage, source: Tree | undefined): boolean {
  let node = top
  let original = source?.rootKey === undefined ? source?.root : source.root.members.get(source.rootKey)?.node
  for (const key of path) {
    const next = node.members.get(key)?.node
    original = original?.members.get(key)?.node
    if (!next) return node.hasMerge === true && original?.isAlias === true
    if (next.isAlias) return true
    node = next
  }
  return false
}
