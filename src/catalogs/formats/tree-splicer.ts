// Decides where in a tree each change goes. How it is written there is the format's business.
import { groupBy } from '../../text/group-by.ts'
import { type Forms, type Place, SINGLE, type Splicer } from '../model.ts'
import { CATEGORIES } from '../plural-forms.ts'
import { applySplices, findAnchors, type Splice } from '../splice.ts'
import { isContainer, type Member, type Tree, type TreeMessage, type TreeNode } from './tree.ts'

/** Something to write. `like` is the node of the source that it is modelled on. */
export type Draft = { like: TreeNode | undefined } & (
  | { value: string; isLiteral: boolean }
  | { members: Map<string, Draft>; isList: boolean }
)

export interface TreeWriter {
  blank(source: Tree): string
  replace(tree: Tree, member: Member, draft: Draft): Splice
  /** After a member, or first. `source` shows the layout where the target has none yet. */
  insert(
    tree: Tree,
    parent: TreeNode,
    after: Member | undefined,
    drafts: [string, Draft][],
    source: Tree,
  ): Splice[]
  remove(tree: Tree, parent: TreeNode, members: Set<Member>): Splice[]
}

type Branch = Extract<Draft, { members: unknown }>

function pathOf({ path, hasEndings }: TreeMessage, form: string): string[] {
  if (form === SINGLE) return path
  return hasEndings ? [...path.slice(0, -1), `${path.at(-1)}_${form}`] : [...path, form]
}

/** The keys that a map may have, in the source's order. */
function orderOf(like: TreeNode | undefined, drafted: Iterable<string>): string[] {
  const expand = (key: string): string[] => {
    const [, stem] = new RegExp(`^(.+_|)(?:${CATEGORIES.join('|')})$`).exec(key) ?? []
    return stem === undefined ? [key] : CATEGORIES.map((form) => stem + form)
  }
  return [...new Set([...(like?.members.keys() ?? []), ...drafted].flatMap(expand))]
}

function sorted(draft: Draft): Draft {
  if (!('members' in draft)) return draft
  const { like, members } = draft
  const entries = orderOf(like, members.keys()).flatMap((key): [string, Draft][] => {
    const inner = members.get(key)
    return inner ? [[key, sorted(inner)]] : []
  })
  // An item after a gap would take another's place.
  return {
    ...draft,
    members: new Map(draft.isList ? entries.filter(([key], index) => key === String(index)) : entries),
  }
}

function draftChanges(target: Tree, source: Tree, changes: Map<string, Forms>): Branch {
  const top: Branch = { like: source.root, members: new Map(), isList: source.root.kind === 'list' }
  const present = new Map(target.messages.map((message) => [message.id, message]))
  for (const message of source.messages) {
    for (const [form, value] of Object.entries(changes.get(message.id) ?? {})) {
      const own = present.get(message.id)
      const isShapedAlike = own && own.members.has(SINGLE) === (form === SINGLE)
      const keys = pathOf(isShapedAlike ? own : message, form)
      let branch = top
      for (const [depth, key] of [
        ...(target.rootKey === undefined ? [] : [target.rootKey]),
        ...keys.slice(0, -1),
      ].entries()) {
        const like = branch.like?.members.get(depth === 0 ? (source.rootKey ?? key) : key)?.node
        const known = branch.members.get(key)
        const next =
          known && 'members' in known
            ? known
            : { like, members: new Map<string, Draft>(), isList: like?.kind === 'list' }
        branch.members.set(key, next)
        branch = next
      }
      const like = (message.members.get(form) ?? [...message.members.values()].at(-1))?.node
      branch.members.set(keys.at(-1) ?? '', {
        like,
        value,
        isLiteral: like?.kind !== 'text' && value === like?.value,
      })
    }
  }
  return top
}

export function createTreeSplicer(writer: TreeWriter): Splicer<Tree> {
  function merge(target: Tree, source: Tree, node: TreeNode, { like, members }: Branch): Splice[] {
    const splices = [...members].flatMap(([key, draft]) => {
      const member = node.members.get(key)
      if (!member) return []
      const canMerge = 'members' in draft && isContainer(member.node) && member.node.members.size > 0
      return canMerge
        ? merge(target, source, member.node, draft)
        : writer.replace(target, member, sorted(draft))
    })
    const own = (key: string): Member | undefined =>
      node.members.get(key)?.node.isAlias && node.hasMerge ? undefined : node.members.get(key)
    const added = findAnchors(orderOf(like, members.keys()), own).filter(
      ({ item }) => members.has(item) && !node.members.has(item),
    )
    const fitting =
      node.kind === 'list'
        ? added.filter(({ item }, index) => item === String(node.members.size + index))
        : added
    for (const [after, group] of groupBy(fitting, (addition) => addition.after)) {
      const drafts = group.flatMap(({ item }): [string, Draft][] => {
        const draft = members.get(item)
        return draft ? [[item, sorted(draft)]] : []
      })
      splices.push(...writer.insert(target, node, after, drafts, source))
    }
    return splices
  }

  return {
    blank: (source) => writer.blank(source),
    update: (target, source, changes) =>
      applySplices(target.text, merge(target, source, target.root, draftChanges(target, source, changes))),
    remove(target, places: Place[]) {
      const messages = new Map(target.messages.map((message) => [message.id, message]))
      const gone = new Set(
        places.flatMap(({ id, form }) =>
          [...(messages.get(id)?.members ?? [])].flatMap(([name, member]) =>
            (form ?? name) === name ? member : [],
          ),
        ),
      )
      /** A map that would be left empty goes too, except for the language's own. */
      function prune(node: TreeNode, isKept: boolean): Splice[] | 'all' {
        const inner = [...node.members.values()]
          .filter((member) => !(member.node.isAlias && node.hasMerge))
          .map((member) => ({
            member,
            splices: gone.has(member)
              ? 'all'
              : member.node.isAlias
                ? []
                : prune(member.node, node === target.root && member.key === target.rootKey),
          }))
        const dropped = new Set(inner.filter(({ splices }) => splices === 'all').map(({ member }) => member))
        if (dropped.size > 0 && dropped.size === node.members.size && !isKept) return 'all'
        return [
          ...inner.flatMap(({ splices }) => (typeof splices === 'string' ? [] : splices)),
          ...(dropped.size > 0 ? writer.remove(target, node, dropped) : []),
        ]
      }
      const splices = prune(target.root, true)
      return applySplices(target.text, splices === 'all' ? [] : splices)
    },
  }
}
