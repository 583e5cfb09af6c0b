// Reads the messages at the leaves of a JSON or YAML tree.
import { canonicalTag, matchesLocale } from '../../text/language.ts'
import { type Catalog, type Message, type CatalogParseContext, SINGLE, type Syntax } from '../model.ts'
import { CATEGORIES, cldrForms } from '../plural-forms.ts'
import type { Span } from '../splice.ts'
import { detectIcu, curlApostrophes } from '../syntax/icu.ts'
import { COMMON_SYNTAX } from '../syntax/tokens.ts'
import { isLinguiEntry, isSettingOrName, layoutOf } from './tool-fields.ts'

export interface TreeNode extends Span {
  /** A `literal` is a number, a boolean or the like, and `empty` is null. */
  kind: 'map' | 'list' | 'text' | 'literal' | 'empty'
  /** The decoded string of a `text`. For any other leaf, its source text. */
  value: string
  members: Map<string, Member>
  /** YAML only: the scalar's style, such as `QUOTE_DOUBLE`, or `flow` for a map or list in brackets. */
  style?: string
  /** YAML only: the node is written elsewhere, and an alias or a merge refers to it. */
  isAlias?: boolean
  /** YAML only: the map has a `<<` key. */
  hasMerge?: boolean
}

/** An entry of a map or a list. Its span runs from its key or dash to the end of its value. */
export interface Member extends Span {
  key: string
  node: TreeNode
  parent: TreeNode
  note?: string
}

export interface TreeMessage extends Message {
  /** For a plural, the path of its map, or of its keys without their suffixes. */
  path: string[]
  /** Whether its forms are sibling keys such as `file_one`, rather than a nested map. */
  hasSuffixes: boolean
  /** By form. */
  members: Map<string, Member>
}

export interface Tree extends Catalog {
  messages: TreeMessage[]
  root: TreeNode
  /** The locale key that all messages are under, as in Rails. */
  rootKey: string | undefined
  syntax: Syntax
}

/** Added to a plural's id where a plain message has the same one: `file` beside `file_one`. */
const PLURAL_ID_SUFFIX = '_*'
/** Added to any other id that is taken, as when `a.b` is both a flat key and a nested one. */
const DUPLICATE_ID_SUFFIX = '+'
const SUFFIXED_KEY = new RegExp(`^(.+)_(${CATEGORIES.join('|')})$`)

interface TreeReader extends CatalogParseContext {
  /** Defined if the file is a translation. */
  source: Tree | undefined
  sourceMessages: Map<string, TreeMessage>
  syntax: Syntax
  /** The messages found so far, by id. */
  messages: Map<string, TreeMessage>
}

/** `member` is the message's entry in its parent. For suffixed keys, it is the first of them. */
type FoundMessage = Pick<TreeMessage, 'path' | 'members' | 'hasSuffixes'> & {
  member: Member
  /** It is one of a tool's own fields, or inside one. */
  isToolField?: boolean
  note?: string
}

export const isContainer = ({ kind }: TreeNode): boolean => kind === 'map' || kind === 'list'
const isLeaf = ({ node }: Member): boolean => node.kind === 'text' || node.kind === 'empty'

/** Returns the node under the locale key, or the root if there is no such key. */
export const messageRootOf = ({ root, rootKey }: Pick<Tree, 'root' | 'rootKey'>): TreeNode | undefined =>
  rootKey === undefined ? root : root.members.get(rootKey)?.node

/** A source has a root key if its only key is its locale. A translation has one if its source does. */
function findRootKey(root: TreeNode, locale: string, source: Tree | undefined): string | undefined {
  if (source ? source.rootKey === undefined : root.members.size !== 1) return undefined
  const isLocaleKey = ({ key, node }: Member): boolean => {
    const tag = canonicalTag(key)
    return (
      tag !== undefined && node.kind !== 'text' && (matchesLocale(tag, locale) || matchesLocale(locale, tag))
    )
  }
  return [...root.members.values()].find(isLocaleKey)?.key ?? (source && locale)
}

/**
 * "Option one", "Option two" and "Other option" are no plural: they show no count, and English has no `two`.
 */
function looksLikeEnumeration(id: string, forms: Map<string, Member>, locale: string): boolean {
  return (
    [...forms.keys()].some(
      (form) => form !== 'zero' && !cldrForms(locale).some(({ name }) => name === form),
    ) &&
    !id.endsWith('_ordinal') &&
    ![...forms.values()].some(({ node }) => /[{%]/.test(node.value))
  )
}

/** Whether keys that are named like plural forms really are one message. A translation follows its source. */
function isPlural(
  id: string,
  forms: Map<string, Member>,
  hasSuffixes: boolean,
  { source, sourceMessages, locale }: TreeReader,
): boolean {
  if (sourceMessages.has(id + PLURAL_ID_SUFFIX)) return true
  if (source) {
    const areSeparateInSource = [...forms.keys()].some((form) =>
      sourceMessages.has(`${id}${hasSuffixes ? '_' : '.'}${form}`),
    )
    if (areSeparateInSource) return false
    if (sourceMessages.has(id)) return true
  } else if (looksLikeEnumeration(id, forms, locale)) return false
  const other = forms.get('other')?.node.value
  if (other === undefined) return false
  // A lone key such as `gender_other` counts only if it shows a count, or if the language has just that form.
  return forms.size > 1 || /count\b/.test(other) || (!source && cldrForms(locale).length === 1)
}

/** Returns a unique id, which is the same in a source and its translations. */
function idOf(
  { path, members, hasSuffixes, member }: FoundMessage,
  { sourceMessages, messages }: TreeReader,
): string {
  const siblings = member.parent.members
  let id = path.join('.')
  if (hasSuffixes) {
    const hasPlainSibling = siblings.has(path.at(-1) ?? '') && !sourceMessages.get(id)?.plural
    if (hasPlainSibling || sourceMessages.has(id + PLURAL_ID_SUFFIX)) id += PLURAL_ID_SUFFIX
  }
  // A translation has a plain `file` beside `file_other`, and its source has only the plural.
  if (members.has(SINGLE) && sourceMessages.get(id)?.hasSuffixes && siblings.has(`${member.key}_other`))
    id += DUPLICATE_ID_SUFFIX
  while (messages.has(id)) id += DUPLICATE_ID_SUFFIX
  return id
}

function addMessage(found: FoundMessage, reader: TreeReader): void {
  const { path, members, hasSuffixes, member, isToolField = false, note } = found
  const id = idOf(found, reader)
  const isSingle = members.has(SINGLE)
  const pluralType = path.at(-1)?.endsWith('_ordinal') ? 'ordinal' : 'cardinal'
  const { key, node: leaf, parent } = member
  // Lingui leaves the source language's translation empty where the code has the message.
  const fallback =
    !reader.source && key === 'translation' && isLinguiEntry(parent) && parent.members.get('message')
  reader.messages.set(id, {
    id,
    path,
    hasSuffixes,
    members,
    syntax: reader.syntax,
    forms: Object.fromEntries(
      [...members].map(([form, { node }]) => [
        form,
        node.kind === 'empty' && reader.source ? '' : node.value || (fallback ? fallback.node.value : ''),
      ]),
    ),
    line: reader.lineAt(member.start),
    note: member.note ?? note,
    plural: isSingle ? undefined : pluralType,
    isUntranslatable:
      isToolField || (isSingle && (leaf.kind !== 'text' || isSettingOrName(id, key, leaf.value))),
  })
}

/** Groups keys such as `file_one` and `file_other` by their stem, and then by form. */
function groupSuffixedKeys(node: TreeNode): Map<string, Map<string, Member>> {
  const groups = new Map<string, Map<string, Member>>()
  for (const member of node.members.values()) {
    const [, stem, form = ''] = (isLeaf(member) && SUFFIXED_KEY.exec(member.key)) || []
    if (stem !== undefined)
      groups.set(stem, (groups.get(stem) ?? new Map<string, Member>()).set(form, member))
  }
  return groups
}

const hasOnlyFormKeys = ({ kind, members }: TreeNode): boolean =>
  kind === 'map' &&
  members.size > 0 &&
  [...members.values()].every((member) => isLeaf(member) && CATEGORIES.includes(member.key))

/** A list of comments is joined. */
const textIn = ({ kind, value, members }: TreeNode): string =>
  kind === 'text' ? value : Array.from(members.values(), ({ node }) => textIn(node)).join(' ')

function readMembers(
  parent: TreeNode,
  parentPath: string[],
  reader: TreeReader,
  isInToolField = false,
): void {
  const groups = groupSuffixedKeys(parent)
  const layout = layoutOf(parent, reader.file)
  const comment = layout?.noteKey === undefined ? undefined : parent.members.get(layout.noteKey)
  const note = (comment && textIn(comment.node)) || undefined
  for (const member of parent.members.values()) {
    const { key, node } = member
    const stem = SUFFIXED_KEY.exec(key)?.[1] ?? ''
    const group = groups.get(stem)
    const path = [...parentPath, key]
    const isToolField = isInToolField || layout?.isMessage(member) === false
    if (group && isLeaf(member) && isPlural([...parentPath, stem].join('.'), group, true, reader)) {
      const isFirstForm = group.values().next().value === member
      if (isFirstForm)
        addMessage({ path: [...parentPath, stem], members: group, member, hasSuffixes: true }, reader)
    } else if (hasOnlyFormKeys(node) && isPlural(path.join('.'), node.members, false, reader)) {
      addMessage({ path, members: node.members, member, hasSuffixes: false }, reader)
    } else if (isContainer(node) && (node.members.size > 0 || reader.source)) {
      readMembers(node, path, reader, isToolField)
    } else {
      addMessage(
        { path, members: new Map([[SINGLE, member]]), member, hasSuffixes: false, isToolField, note },
        reader,
      )
    }
  }
}

/** Whether a translation gets a message through an alias or a merge, so that it needs no text of its own. */
function isInherited(messageRoot: TreeNode, { path }: TreeMessage, source: Tree): boolean {
  let node = messageRoot
  let sourceNode = messageRootOf(source)
  for (const key of path) {
    const next = node.members.get(key)?.node
    sourceNode = sourceNode?.members.get(key)?.node
    if (!next) return node.hasMerge === true && sourceNode?.isAlias === true
    if (next.isAlias) return true
    node = next
  }
  return false
}

export function readTree(
  text: string,
  root: TreeNode,
  context: CatalogParseContext,
  source: Tree | undefined,
): Tree {
  const { locale, lineAt, fail } = context
  if (root.kind === 'text' || root.kind === 'literal')
    fail(lineAt(root.start), 'The file holds one value, and no keys.')
  const rootKey = findRootKey(root, locale, source)
  const messageRoot = messageRootOf({ root, rootKey })
  const [first] = root.members.values()
  if (!messageRoot && first)
    fail(lineAt(first.start), `Its messages stand under "${first.key}".`, `Put them under "${rootKey}".`)

  const syntax: Syntax = source?.syntax ?? { ...COMMON_SYNTAX }
  const sourceMessages = new Map(source?.messages.map((message) => [message.id, message]))
  const byId = new Map<string, TreeMessage>()
  if (messageRoot)
    readMembers(messageRoot, [], { ...context, source, sourceMessages, syntax, messages: byId })
  if (messageRoot && source) {
    for (const message of source.messages)
      if (isInherited(messageRoot, message, source)) byId.set(message.id, { ...message, isInherited: true })
  }
  const messages = [...byId.values()]
  if (!source) {
    syntax.icu = detectIcu(
      messages.flatMap(({ forms, isUntranslatable }) => (isUntranslatable ? [] : Object.values(forms))),
    )
    if (!syntax.icu) syntax.finish = curlApostrophes
  }
  return { text, root, rootKey, syntax, messages }
}
