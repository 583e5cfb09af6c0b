// Makes keys from a message's text, and placeholder names from their expressions.
import type { CallExpression, Node } from 'oxc-parser'
import { type Code, nameOf, sourceOf, stringOf, tagOf, skipParentheses } from './ast.ts'
import { type Plural, type Placeholder, placeholdersIn, type Part } from './phrase.ts'

const MAX_KEY_LENGTH = 40
/** A key has a message's first four words, or more if that key is taken. */
const KEY_WORD_COUNTS = [4, 5, 6, 7]
/** Every object inherits these, and the libraries reject them as keys. */
const BUILT_IN = /^(?:constructor|prototype|toString|valueOf|hasOwnProperty)$/

export const capitalise = (name: string): string => name.replace(/^./u, (first) => first.toUpperCase())

export function toCamelCase(text: string, maxWords = Infinity): string {
  const words = text
    .normalize('NFD')
    .replace(/(?<=\p{sc=Latin})\p{M}+|['’]/gu, '')
    .normalize()
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
  return (words ?? [])
    .slice(0, maxWords)
    .map((word, index) => (index === 0 ? word : capitalise(word)))
    .join('')
}

/** Returns the first candidate that is free. If none is, it numbers the first one: `save2`, `save3`. */
export function firstFreeName(candidates: string[], isTaken: (name: string) => boolean): string {
  const isFree = (name: string): boolean => !isTaken(name) && !BUILT_IN.test(name)
  const free = candidates.find(isFree)
  if (free !== undefined) return free
  let number = 2
  while (!isFree(`${candidates[0]}${number}`)) number++
  return `${candidates[0]}${number}`
}

export function keyCandidatesFor(text: string): string[] {
  const withoutUrls = text.replace(/\b[a-z]+:\/\/\S+/g, '')
  return KEY_WORD_COUNTS.map((count) => {
    // JavaScript would sort a numeric key to the front of its object.
    const key = toCamelCase(withoutUrls, count).replace(/^\d*$/, 'text$&')
    return Array.from(key).slice(0, MAX_KEY_LENGTH).join('')
  })
}

/** `getTotal()`, `total.toFixed(2)` and `format(total)` are all named after the total. */
function nameOfCall({ callee, arguments: [first] }: CallExpression): string {
  const name = nameOf(callee) ?? ''
  if (/^get[A-Z]/.test(name)) return name.slice('get'.length)
  if (callee.type === 'MemberExpression' && /^(?:to[A-Z]|join|trim|map|filter|slice|pad)/.test(name))
    return nameOfValue(callee.object) ?? name
  if (!first) return name
  return stringOf(first)?.replace(/.*\./, '') ?? nameOfValue(first) ?? name
}

function nameOfValue(expression: Node): string | undefined {
  const node = skipParentheses(expression)
  switch (node.type) {
    case 'JSXElement':
      return tagOf(node)
    case 'LogicalExpression':
    case 'BinaryExpression':
      return nameOfValue(node.left) ?? nameOfValue(node.right)
    case 'ConditionalExpression':
      return nameOfValue(node.test)?.replace(/^(?:is|has)(?=[A-Z])/, '')
    case 'ChainExpression':
    case 'TSNonNullExpression':
    case 'TSAsExpression':
      return nameOfValue(node.expression)
    case 'NewExpression':
      return nameOf(node.callee)
    case 'AwaitExpression':
    case 'UnaryExpression':
      return nameOfValue(node.argument)
    case 'MemberExpression':
      return node.computed ? nameOfValue(node.object) : nameOf(node)?.replace(/^length$/, 'count')
    case 'CallExpression':
      return nameOfCall(node)
    default:
      return nameOf(node)
  }
}

interface NamingRules {
  /** Changes a name that the library reserves. */
  rename(name: string, placeholder: Placeholder): string
  /** Whether a plural's number is passed unchanged, so that one argument can select the form and be shown. */
  isCountShown(plural: Plural): boolean
}

const toName = (words: string): string => /^[a-z][a-zA-Z\d]*$/.exec(toCamelCase(words))?.[0] ?? 'value'

/**
 * An expression that occurs twice gets one name. Of `user.name` and `team.name`, the second is `teamName`.
 */
export function namePlaceholders(code: Code, parts: Part[], rules: NamingRules): Map<Placeholder, string> {
  const names = new Map<Placeholder, string>()
  const namesBySource = new Map<string, string>()
  const placeholders = placeholdersIn(parts)
  // Plurals go first, since i18next requires the name `count` for them.
  for (const placeholder of [...placeholders.filter(({ type }) => type === 'plural'), ...placeholders]) {
    const { type, node } = placeholder
    const isSeparateCount = type === 'plural' && !rules.isCountShown(placeholder)
    const role = type === 'plural' && !isSeparateCount ? 'value' : type
    const source = `${role} ${sourceOf(code, type === 'tag' ? node.openingElement : node)}`
    const ownName = isSeparateCount ? 'count' : (nameOfValue(node) ?? '')
    const objectName = node.type === 'MemberExpression' ? nameOfValue(node.object) : undefined
    const candidates = [ownName, ...(objectName ? [`${objectName} ${ownName}`] : [])].map((words) =>
      rules.rename(toName(words), placeholder),
    )
    const name =
      namesBySource.get(source) ??
      firstFreeName(candidates, (other) => [...namesBySource.values()].includes(other))
    namesBySource.set(source, name)
    names.set(placeholder, name)
  }
  return names
}

/** Returns each name once, with the first placeholder that has it. */
export const distinctPlaceholders = (names: Map<Placeholder, string>): [Placeholder, string][] =>
  [...names].filter(([, name], index, all) => all.findIndex(([, other]) => other === name) === index)
