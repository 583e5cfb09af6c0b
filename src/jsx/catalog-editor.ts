// The catalog that lifted text goes to: the source of the first one configured.
import { posix } from 'node:path'
import { decodeCatalog, encodeCatalog } from '../catalogs/catalog-text.ts'
import { localeInPath } from '../catalogs/file-names.ts'
import { catalogFormatOf } from '../catalogs/format-names.ts'
import { bracesWriter } from '../catalogs/formats/braces.ts'
import { json } from '../catalogs/formats/json.ts'
import type { Draft } from '../catalogs/formats/tree-splicer.ts'
import type { Tree, TreeNode } from '../catalogs/formats/tree.ts'
import { parseCatalog } from '../catalogs/read.ts'
import { applySplices, type Splice } from '../catalogs/splice.ts'
import { CuesmithError } from '../errors.ts'
import { sourcePatternOf } from '../project/config/catalog-rules.ts'
import { ANY_FOLDERS, fillPattern, matchPattern } from '../project/config/path-patterns.ts'
import type { Project } from '../project/config/project.ts'
import { findCatalogs } from '../project/discover/find-catalogs.ts'
import { readCatalogText } from '../project/read/load-catalog.ts'
import type { FileChange, LibraryName } from './model.ts'
import { firstFree } from './syntax/naming.ts'
import { ENDINGS, type Texts } from './syntax/library.ts'

type Branch = Map<string, Branch | string>

export interface MessageFile {
  /** The text at a key, or `null` where that is something else than a message. */
  textAt(path: string[]): string | null | undefined
  /** A namespace that is a message already gets a number. */
  toNamespace(path: string[]): string[]
  findKey(namespace: string[], texts: Texts): string | undefined
  /** Gives the key that it took, which is the first free one of those wanted. */
  add(namespace: string[], wanted: string[], texts: Texts): string
  set(path: string[], text: string): void
  /** Nothing if no message was added or set. */
  toChange(): Promise<FileChange | undefined>
}

export interface CatalogPlace {
  file: string
  /** i18next's name for the file, where a language has a folder of them. */
  ns: string | undefined
  /** The files of all such namespaces. */
  siblings: string[]
}

export async function locateCatalog(project: Project, library: LibraryName): Promise<CatalogPlace> {
  const { config, configFile } = project
  const [first = { source: 'messages/[locale].json', target: '' }] = config.catalogs ?? []
  const pattern = sourcePatternOf(first, config)
  const refuse = (problem: string): CuesmithError =>
    new CuesmithError('E_CONFIG', `The first catalog, ${first.source}, ${problem}.`, {
      file: configFile,
      hint: 'Put the JSON file that should take the text first in "catalogs".',
    })
  if (catalogFormatOf(first.source) !== 'json') throw refuse(`is not JSON, which is what ${library} reads`)
  // How an app joins several files for next-intl is its own business, so the keys could not be known.
  if (pattern.wildcards.length > 0 && library === 'next-intl') throw refuse('is more than one file')
  const sources = (await findCatalogs(project)).map(({ source }) => source)
  const own = sources.filter((source) => matchPattern(pattern, source))
  const file =
    own.find((source) => /\/(?:translation|common)\.json$/.test(source)) ??
    own[0] ??
    fillPattern(pattern, (wildcard) => (wildcard === ANY_FOLDERS ? '' : 'translation'))
  const { name, dir } = posix.parse(file)
  const hasOwnName = (localeInPath(file)?.start ?? Infinity) < dir.length
  const siblings = hasOwnName
    ? sources.filter((source) => posix.dirname(source) === dir && source.endsWith('.json'))
    : []
  return { file, ns: hasOwnName ? name : undefined, siblings: [...new Set([file, ...siblings])] }
}

const toBranch = ({ members }: TreeNode): Branch =>
  new Map(
    [...members].map(([key, { node }]) => [
      key,
      node.kind === 'map' ? toBranch(node) : node.kind === 'text' ? node.value : '\0',
    ]),
  )

const toDraft = (value: Branch | string): Draft =>
  typeof value === 'string'
    ? { like: undefined, value, isLiteral: false }
    : {
        like: undefined,
        members: new Map([...value].map(([key, inner]) => [key, toDraft(inner)])),
        isList: false,
      }

/** With `isFlat`, a message's whole path is its key, as in `"Hero.title"`. */
export async function openMessageFile(project: Project, file: string, isFlat: boolean): Promise<MessageFile> {
  const locale = project.config.sourceLocale
  const existing = await readCatalogText(project, file, locale)
  const read = existing ?? (await decodeCatalog(Buffer.from(''), file, {}))
  const parse = (text: string): Tree => parseCatalog(text, file, json, locale)
  const tree = parse(read.text.trim() === '' ? '{}\n' : read.text)
  if (tree.root.kind !== 'map')
    throw new CuesmithError('E_CATALOG_FORMAT', 'The file holds a list, and no keys.', {
      file,
      line: 1,
      hint: 'Make it an object.',
    })
  const root = toBranch(tree.root)

  const keysOf = (path: string[]): string[] => (isFlat ? [path.join('.')] : path)
  const at = (path: string[]): Branch | string | undefined =>
    keysOf(path).reduce<Branch | string | undefined>(
      (outer, key) => (typeof outer === 'string' ? '\0' : outer?.get(key)),
      root,
    )

  function set(path: string[], text: string): void {
    let branch = root
    for (const key of keysOf(path).slice(0, -1)) {
      const inner = branch.get(key)
      const next: Branch = typeof inner === 'object' ? inner : new Map()
      branch.set(key, next)
      branch = next
    }
    branch.set(keysOf(path).at(-1) ?? '', text)
  }

  function splicesFor(node: TreeNode, branch: Branch, layout: Tree): Splice[] {
    const changed = [...node.members.values()].flatMap((member) => {
      const value = branch.get(member.key)
      if (typeof value === 'object') return splicesFor(member.node, value, layout)
      return value !== undefined && member.node.kind === 'text' && value !== member.node.value
        ? bracesWriter.replace(tree, member, toDraft(value))
        : []
    })
    const drafts = [...branch].flatMap(([key, value]): [string, Draft][] =>
      node.members.has(key) ? [] : [[key, toDraft(value)]],
    )
    return drafts.length === 0
      ? changed
      : [...changed, ...bracesWriter.insert(tree, node, [...node.members.values()].at(-1), drafts, layout)]
  }

  return {
    set,
    textAt(path) {
      const value = at(path)
      return typeof value === 'object' || value === '\0' ? null : value
    },
    toNamespace(path) {
      if (isFlat) return path
      const outer = path.slice(0, -1)
      if (typeof at(outer) === 'string')
        throw new CuesmithError(
          'E_CATALOG_FORMAT',
          `The code uses "${path.join('.')}" as a namespace, but "${outer.join('.')}" is a message.`,
          { file, hint: 'Rename one of them.' },
        )
      return [...outer, firstFree(path.slice(-1), (name) => typeof at([...outer, name]) === 'string')]
    },
    findKey(namespace, texts) {
      const [branch, prefix] = isFlat ? [root, `${namespace.join('.')}.`] : [at(namespace), '']
      if (typeof branch !== 'object') return undefined
      const [ending, text] = Object.entries(texts)[0] ?? ['', '']
      for (const [full, value] of branch) {
        const key = full.slice(prefix.length, full.length - ending.length)
        if (
          value === text &&
          full === prefix + key + ending &&
          /^[^.:"&]+$/.test(key) &&
          ENDINGS.every((each) => branch.get(prefix + key + each) === texts[each])
        )
          return key
      }
      return undefined
    },
    add(namespace, wanted, texts) {
      const key = firstFree(wanted, (name) =>
        ENDINGS.some((ending) => at([...namespace, name + ending]) !== undefined),
      )
      for (const [ending, text] of Object.entries(texts)) set([...namespace, key + ending], text)
      return key
    },
    async toChange() {
      const splices = splicesFor(tree.root, root, parse('{\n  "key": ""\n}\n'))
      if (splices.length === 0) return undefined
      const after = applySplices(tree.text, splices)
      return { file, before: existing, after, bytes: await encodeCatalog(after, read, file) }
    },
  }
}
