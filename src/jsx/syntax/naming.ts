// Names for messages and for the values in them, made from their own words.
import type { Node } from 'oxc-parser'
import { type Code, nameOf, sourceOf, stringOf, tagOf, unwrap } from './ast.ts'
import { type Choice, type Mark, marksOf, type Part } from './phrase.ts'

const MAX_KEY_LENGTH = 40
/** JavaScript gives every object these, and libraries refuse them as keys. */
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

export function firstFree(wanted: string[], isTaken: (name: string) => boolean): string {
  const isFree = (name: string): boolean => !isTaken(name) && !BUILT_IN.test(name)
  let name = wanted.find(isFree)
  for (let number = 2; name === undefined; number++) name = [`${wanted[0]}${number}`].find(isFree)
  return name
}

/** The first four words, and then more, for a message whose first ones another has too. */
export function keysFor(words: string): string[] {
  const text = words.replace(/\b[a-z]+:\/\/\S+/g, '')
  return [4, 5, 6, 7].map((count) =>
    // A key that is a number would move to the front of its object.
    Array.from(toCamelCase(text, count).replace(/^\d*$/, 'text$&')).slice(0, MAX_KEY_LENGTH).join(''),
  )
}

function nameOfValue(wrapped: Node): string | undefined {
  const node = unwrap(wrapped)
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
    case 'CallExpression': {
      const {
        callee,
        arguments: [first],
      } = node
      const name = nameOf(callee) ?? ''
      if (/^get[A-Z]/.test(name)) return name.slice(3)
      const isMethod =
        callee.type === 'MemberExpression' && /^(?:to[A-Z]|join|trim|map|filter|slice|pad)/.test(name)
      return (
        (isMethod
          ? nameOfValue(callee.object)
          : first && (stringOf(first)?.replace(/.*\./, '') ?? nameOfValue(first))) ?? name
      )
    }
    default:
      return nameOf(node)
  }
}

export interface Naming {
  /** Avoids the names that a library means something else by. */
  rename(name: string, mark: Mark): string
  /** Whether a plural's number is passed as it is, so that it can be shown under the same name. */
  isCountShown(choice: Choice): boolean
}

const toName = (words: string): string => /^[a-z][a-zA-Z\d]*$/.exec(toCamelCase(words))?.[0] ?? 'value'

/** A value that stands twice has one name. Of `user.name` and `team.name`, the second is `teamName`. */
export function nameMarks(code: Code, parts: Part[], naming: Naming): Map<Mark, string> {
  const names = new Map<Mark, string>()
  const bySource = new Map<string, string>()
  const marks = marksOf(parts)
  for (const mark of [...marks.filter(({ type }) => type === 'choice'), ...marks]) {
    const isCount = mark.type === 'choice' && !naming.isCountShown(mark)
    const role = mark.type === 'choice' && !isCount ? 'value' : mark.type
    const source = `${role} ${sourceOf(code, mark.type === 'tag' ? mark.node.openingElement : mark.node)}`
    const own = isCount ? 'count' : (nameOfValue(mark.node) ?? '')
    const owner = mark.node.type === 'MemberExpression' ? nameOfValue(mark.node.object) : undefined
    const wanted = [own, ...(owner ? [`${owner} ${own}`] : [])].map((words) =>
      naming.rename(toName(words), mark),
    )
    const name = bySource.get(source) ?? firstFree(wanted, (other) => [...bySource.values()].includes(other))
    bySource.set(source, name)
    names.set(mark, name)
  }
  return names
}
