// Names for messages and for the values in them, made from their own words.
import type { Node } from 'oxc-parser'
import { type Code, nameOf, sourceOf, tagOf, unwrap } from './ast.ts'
import { type Mark, marksOf, type Part } from './phrase.ts'

const MAX_KEY_LENGTH = 40
/** JavaScript gives every object these, and libraries refuse them as keys. */
const BUILT_IN = /^(?:constructor|prototype|toString|valueOf|hasOwnProperty)$/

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
    .map((word, index) => (index === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase())))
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
      const isMethod = callee.type === 'MemberExpression' && /^(?:to[A-Z]|join|trim|map|slice|pad)/.test(name)
      return (isMethod ? nameOfValue(callee.object) : first && nameOfValue(first)) ?? name
    }
    default:
      return nameOf(node)
  }
}

/** `rename` avoids the names that a library means something else by. A value that stands twice has one name. */
export function nameMarks(
  code: Code,
  parts: Part[],
  rename: (name: string, mark: Mark) => string,
  countName?: string,
): Map<Mark, string> {
  const names = new Map<Mark, string>()
  const bySource = new Map<string, string>()
  const marks = marksOf(parts)
  for (const mark of [...marks.filter(({ type }) => type === 'choice'), ...marks]) {
    const isText = mark.type === 'value' || mark.type === 'choice'
    const source = `${isText} ${sourceOf(code, mark.type === 'tag' ? mark.node.openingElement : mark.node)} ${mark.type === 'tag'}`
    const own = toCamelCase(nameOfValue(mark.node) ?? '').replace(/^(?!^[a-z][a-zA-Z\d]*$).*/s, 'value')
    const wanted = mark.type === 'choice' ? (countName ?? own) : rename(own, mark)
    const name =
      bySource.get(source) ?? firstFree([wanted], (other) => [...bySource.values()].includes(other))
    bySource.set(source, name)
    names.set(mark, name)
  }
  return names
}
