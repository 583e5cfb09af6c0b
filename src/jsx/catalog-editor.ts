// Adds messages to a JSON catalog in memory, then splices them into its text, which keeps the formatting.
import { decodeCatalog, encodeCatalog } from '../catalogs/catalog-text.ts'
import { jsonWriter } from '../catalogs/formats/json-writer.ts'
import { json } from '../catalogs/formats/json.ts'
import type { NewNode } from '../catalogs/formats/tree-splicer.ts'
import type { Tree, TreeNode } from '../catalogs/formats/tree.ts'
import { parseCatalog } from '../catalogs/read.ts'
import { applySplices, type Splice } from '../catalogs/splice.ts'
import { CuesmithError } from '../errors.ts'
import type { Project } from '../project/config/project.ts'
import { readCatalogText } from '../project/read/load-catalog.ts'
import type { FileChange } from './model.ts'
import { KEY_SUFFIXES, type MessageTexts } from './syntax/library.ts'
import { firstFreeName } from './syntax/naming.ts'

type Branch = Map<string, Branch | string>

/** Stands in for a value that is neither a string nor an object, so that its key counts as taken. */
const NOT_A_MESSAGE = '\0'
/** The formatting to copy if the catalog has no keys yet. */
const DEFAULT_LAYOUT = '{\n  "key": ""\n}\n'

export interface CatalogEditor {
  /** Returns undefined if the key is free, and `null` if it holds something other than a message. */
  textAt(path: string[]): string | null | undefined
  /** Returns the namespace to use for a path. If a message has that name, a number is added: `Footer2`. */
  toNamespace(path: string[]): string[]
  /** Returns the key under which a namespace already has these texts. */
  findKey(namespace: string[], texts: MessageTexts): string | undefined
  /** Adds a message under the first candidate key that is free, and returns that key. */
  add(namespace: string[], candidates: string[], texts: MessageTexts): string
  set(path: string[], text: string): void
  /** Returns undefined if nothing has changed. */
  toChange(): Promise<FileChange | undefined>
}

function toBranch({ members }: TreeNode): Branch {
  const branch: Branch = new Map()
  for (const [key, { node }] of members) {
    if (node.kind === 'map') branch.set(key, toBranch(node))
    else branch.set(key, node.kind === 'text' ? node.value : NOT_A_MESSAGE)
  }
  return branch
}

function toNewNode(value: Branch | string): NewNode {
  if (typeof value === 'string') return { sourceNode: undefined, value, isLiteral: false }
  const members = new Map([...value].map(([key, inner]) => [key, toNewNode(inner)]))
  return { sourceNode: undefined, members, isList: false }
}

function getIn(root: Branch, keys: string[]): Branch | string | undefined {
  let value: Branch | string | undefined = root
  for (const key of keys) value = typeof value === 'string' ? NOT_A_MESSAGE : value?.get(key)
  return value
}

function setIn(root: Branch, keys: string[], text: string): void {
  let branch = root
  for (const key of keys.slice(0, -1)) {
    const inner = branch.get(key)
    const next: Branch = typeof inner === 'object' ? inner : new Map()
    branch.set(key, next)
    branch = next
  }
  branch.set(keys.at(-1) ?? '', text)
}

/** Looks among the keys that start with `prefix`, and returns the key without it. */
function findKeyIn(branch: Branch, prefix: string, texts: MessageTexts): string | undefined {
  const [suffix, text] = Object.entries(texts)[0] ?? ['', '']
  for (const [fullKey, value] of branch) {
    const key = fullKey.slice(prefix.length, fullKey.length - suffix.length)
    if (
      value === text &&
      fullKey === prefix + key + suffix &&
      // The libraries split keys at `.` and `:`, and a JSX attribute cannot hold `"` or `&` as they are.
      /^[^.:"&]+$/.test(key) &&
      KEY_SUFFIXES.every((each) => branch.get(prefix + key + each) === texts[each])
    )
      return key
  }
  return undefined
}

/** Returns the splices that turn `node` into `branch`. New keys go last. */
function diffBranch(tree: Tree, node: TreeNode, branch: Branch, layout: Tree): Splice[] {
  const changed = [...node.members.values()].flatMap((member) => {
    const value = branch.get(member.key)
    if (typeof value === 'object') return diffBranch(tree, member.node, value, layout)
    return value !== undefined && member.node.kind === 'text' && value !== member.node.value
      ? jsonWriter.replace(tree, member, toNewNode(value))
      : []
  })
  const added = [...branch].flatMap(([key, value]): [string, NewNode][] =>
    node.members.has(key) ? [] : [[key, toNewNode(value)]],
  )
  if (added.length === 0) return changed
  return [...changed, ...jsonWriter.insert(tree, node, [...node.members.values()].at(-1), added, layout)]
}

/** With `isFlat`, a message's whole path is its key, as in `"Hero.title"`. */
export async function openCatalogEditor(
  project: Project,
  file: string,
  isFlat: boolean,
): Promise<CatalogEditor> {
  const locale = project.config.sourceLocale
  const existing = await readCatalogText(project, file, locale)
  const original = existing ?? (await decodeCatalog(Buffer.from(''), file, {}))
  const parse = (text: string): Tree => parseCatalog(text, file, json, locale)
  const tree = parse(original.text.trim() === '' ? '{}\n' : original.text)
  if (tree.root.kind !== 'map')
    throw new CuesmithError('E_CATALOG_FORMAT', 'The file holds a list, and no keys.', {
      file,
      line: 1,
      hint: 'Make it an object.',
    })
  const root = toBranch(tree.root)
  const keysOf = (path: string[]): string[] => (isFlat ? [path.join('.')] : path)
  const get = (path: string[]): Branch | string | undefined => getIn(root, keysOf(path))
  const set = (path: string[], text: string): void => setIn(root, keysOf(path), text)

  return {
    set,
    textAt(path) {
      const value = get(path)
      return typeof value === 'object' || value === NOT_A_MESSAGE ? null : value
    },
    toNamespace(path) {
      if (isFlat) return path
      const parent = path.slice(0, -1)
      if (typeof get(parent) === 'string')
        throw new CuesmithError(
          'E_CATALOG_FORMAT',
          `The code uses "${path.join('.')}" as a namespace, but "${parent.join('.')}" is a message.`,
          { file, hint: 'Rename one of them.' },
        )
      return [...parent, firstFreeName(path.slice(-1), (name) => typeof get([...parent, name]) === 'string')]
    },
    findKey(namespace, texts) {
      if (isFlat) return findKeyIn(root, `${namespace.join('.')}.`, texts)
      const branch = get(namespace)
      return typeof branch === 'object' ? findKeyIn(branch, '', texts) : undefined
    },
    add(namespace, candidates, texts) {
      const key = firstFreeName(candidates, (name) =>
        KEY_SUFFIXES.some((suffix) => get([...namespace, name + suffix]) !== undefined),
      )
      for (const [suffix, text] of Object.entries(texts)) set([...namespace, key + suffix], text)
      return key
    },
    async toChange() {
      const splices = diffBranch(tree, tree.root, root, parse(DEFAULT_LAYOUT))
      if (splices.length === 0) return undefined
      const after = applySplices(tree.text, splices)
      return { file, before: existing, after, bytes: await encodeCatalog(after, original, file) }
    },
  }
}
