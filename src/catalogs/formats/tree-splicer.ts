// Decides where each change goes in a JSON or YAML tree. The format's `TreeWriter` produces the text.
import { groupBy } from '../../text/group-by.ts'
import { type Forms, SINGLE, type Splicer } from '../model.ts'
import { CATEGORIES } from '../plural-forms.ts'
import { applySplices, findInsertions, type Splice } from '../splice.ts'
import {
  isContainer,
  type Member,
  messageRootOf,
  type Tree,
  type TreeMessage,
  type TreeNode,
} from './tree.ts'

/** A value to write. `sourceNode` is its counterpart in the source, whose key order and style it copies. */
export type NewNode = { sourceNode: TreeNode | undefined } & (
  | { value: string; isLiteral: boolean }
  | { members: Map<string, NewNode>; isList: boolean }
)

export interface TreeWriter {
  createEmpty(source: Tree): string
  replace(tree: Tree, member: Member, newNode: NewNode): Splice
  /** Inserts after a member, or first. A target that is still empty copies the layout of `source`. */
  insert(
    tree: Tree,
    parent: TreeNode,
    after: Member | undefined,
    entries: [string, NewNode][],
    source: Tree,
  ): Splice[]
  remove(tree: Tree, parent: TreeNode, members: Set<Member>): Splice[]
}

type NewBranch = Extract<NewNode, { members: unknown }>

/** A plural form's key: `one`, or `file_one` with the stem `file_`. */
const PLURAL_KEY = new RegExp(`^(.+_|)(?:${CATEGORIES.join('|')})$`)

function pathOf({ path, hasSuffixes }: TreeMessage, form: string): string[] {
  if (form === SINGLE) return path
  return hasSuffixes ? [...path.slice(0, -1), `${path.at(-1)}_${form}`] : [...path, form]
}

/** Returns every key that a map may have, in source order. A plural's key expands to all of CLDR's forms. */
function keyOrderOf({ sourceNode, members }: NewBranch): string[] {
  const expand = (key: string): string[] => {
    // In i18next's JSON v3, a translation may have numbered keys in place of this one.
    if (key.endsWith('_plural'))
      return [key, ...CATEGORIES.map((_, index) => key.replace(/plural$/, String(index)))]
    const stem = PLURAL_KEY.exec(key)?.[1]
    return stem === undefined ? [key] : CATEGORIES.map((form) => stem + form)
  }
  return [...new Set([...(sourceNode?.members.keys() ?? []), ...members.keys()].flatMap(expand))]
}

function inSourceOrder(newNode: NewNode): NewNode {
  if (!('members' in newNode)) return newNode
  const entries = keyOrderOf(newNode).flatMap((key): [string, NewNode][] => {
    const child = newNode.members.get(key)
    return child ? [[key, inSourceOrder(child)]] : []
  })
  // A list stops at its first gap, since later items would get the wrong index.
  const kept = newNode.isList ? entries.filter(([key], index) => key === String(index)) : entries
  return { ...newNode, members: new Map(kept) }
}

const createBranch = (sourceNode: TreeNode | undefined): NewBranch => ({
  sourceNode,
  members: new Map(),
  isList: sourceNode?.kind === 'list',
})

/** Returns the branch at a path, and creates it if needed. The source has its own locale as its root key. */
function branchAt(root: NewBranch, path: string[], sourceRootKey: string | undefined): NewBranch {
  let branch = root
  for (const [depth, key] of path.entries()) {
    const sourceKey = depth === 0 ? (sourceRootKey ?? key) : key
    const existing = branch.members.get(key)
    const next =
      existing && 'members' in existing
        ? existing
        : createBranch(branch.sourceNode?.members.get(sourceKey)?.node)
    branch.members.set(key, next)
    branch = next
  }
  return branch
}

/** Builds a tree that has only the changed messages. */
function toChangeTree(target: Tree, source: Tree, changes: Map<string, Forms>): NewBranch {
  const root = createBranch(source.root)
  const rootPath = target.rootKey === undefined ? [] : [target.rootKey]
  const targetMessages = new Map(target.messages.map((message) => [message.id, message]))
  const sourceIds = new Set(source.messages.map(({ id }) => id))
  // A plural may have keys in the translation that its source lacks.
  for (const message of [...source.messages, ...target.messages.filter(({ id }) => !sourceIds.has(id))]) {
    for (const [form, value] of Object.entries(changes.get(message.id) ?? {})) {
      const existing = targetMessages.get(message.id)
      // Keep the target's own keys, unless the message has gained or lost its plural.
      const keepsKeys = existing && existing.members.has(SINGLE) === (form === SINGLE)
      const keys = pathOf(keepsKeys ? existing : message, form)
      const branch = branchAt(root, [...rootPath, ...keys.slice(0, -1)], source.rootKey)
      const sourceNode = (message.members.get(form) ?? [...message.members.values()].at(-1))?.node
      const isLiteral = sourceNode?.kind !== 'text' && value === sourceNode?.value
      branch.members.set(keys.at(-1) ?? '', { sourceNode, value, isLiteral })
    }
  }
  return root
}

/** Whether a member is only there through YAML's `<<`, so that it has no text of its own in this map. */
const isMergedIn = (member: Member, parent: TreeNode): boolean =>
  member.node.isAlias === true && parent.hasMerge === true

export function createTreeSplicer(writer: TreeWriter): Splicer<Tree> {
  function insertMissing(target: Tree, source: Tree, node: TreeNode, changes: NewBranch): Splice[] {
    const findWritten = (key: string): Member | undefined => {
      const member = node.members.get(key)
      return member && isMergedIn(member, node) ? undefined : member
    }
    const missing = findInsertions(keyOrderOf(changes), findWritten).filter(
      ({ item }) => changes.members.has(item) && !node.members.has(item),
    )
    // A list can only grow at its end, with no gaps.
    const insertions =
      node.kind === 'list'
        ? missing.filter(({ item }, index) => item === String(node.members.size + index))
        : missing
    return [...groupBy(insertions, ({ after }) => after)].flatMap(([after, group]) => {
      const entries = group.flatMap(({ item }): [string, NewNode][] => {
        const newNode = changes.members.get(item)
        return newNode ? [[item, inSourceOrder(newNode)]] : []
      })
      return writer.insert(target, node, after, entries, source)
    })
  }

  function updateNode(target: Tree, source: Tree, node: TreeNode, changes: NewBranch): Splice[] {
    const replaced = [...changes.members].flatMap(([key, newNode]) => {
      const member = node.members.get(key)
      if (!member) return []
      const canDescend = 'members' in newNode && isContainer(member.node) && member.node.members.size > 0
      return canDescend
        ? updateNode(target, source, member.node, newNode)
        : writer.replace(target, member, inSourceOrder(newNode))
    })
    return [...replaced, ...insertMissing(target, source, node, changes)]
  }

  /** Returns `emptied` if no member would be left, so that the caller removes the node itself. */
  function removeFrom(target: Tree, node: TreeNode, removed: Set<Member>): Splice[] | 'emptied' {
    const nested: Splice[][] = []
    const dropped = new Set<Member>()
    for (const member of node.members.values()) {
      if (isMergedIn(member, node)) continue
      if (removed.has(member)) dropped.add(member)
      else if (!member.node.isAlias) {
        const result = removeFrom(target, member.node, removed)
        if (result === 'emptied') dropped.add(member)
        else nested.push(result)
      }
    }
    if (dropped.size === 0) return nested.flat()
    // The root and the map under the locale key stay, even if they are empty.
    const isRoot = node === target.root || node === messageRootOf(target)
    if (dropped.size === node.members.size && !isRoot) return 'emptied'
    return [...nested.flat(), ...writer.remove(target, node, dropped)]
  }

  return {
    createEmpty: (source) => writer.createEmpty(source),
    update: (target, source, changes) =>
      applySplices(
        target.text,
        updateNode(target, source, target.root, toChangeTree(target, source, changes)),
      ),
    remove(target, places) {
      const messages = new Map(target.messages.map((message) => [message.id, message]))
      const removed = new Set(
        places.flatMap(({ id, form }) =>
          [...(messages.get(id)?.members ?? [])].flatMap(([name, member]) =>
            form === undefined || form === name ? member : [],
          ),
        ),
      )
      const splices = removeFrom(target, target.root, removed)
      return applySplices(target.text, splices === 'emptied' ? [] : splices)
    },
  }
}
