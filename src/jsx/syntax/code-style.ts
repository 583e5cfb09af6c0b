// How a file is written, so that what is added to it fits in.
import { lineEnd } from '../../catalogs/splice.ts'
import type { Code } from './ast.ts'

export interface Style {
  quote: (text: string) => string
  semicolon: string
  step: string
}

export function styleOf(code: Code): Style {
  const { nodes, parents, text } = code
  const string = nodes.find(
    (node) =>
      node.type === 'Literal' && typeof node.value === 'string' && parents.get(node)?.type !== 'JSXAttribute',
  )
  const statement = nodes.find((node) => /^(?:Import|Variable)Declaration$|^ReturnStatement$/.test(node.type))
  const isDouble = string !== undefined && text[string.start] === '"'
  return {
    quote: (words) =>
      isDouble || (words.includes("'") && !words.includes('"'))
        ? JSON.stringify(words)
        : `'${JSON.stringify(words)
            .slice(1, -1)
            .replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`,
    semicolon: statement && text[statement.end - 1] !== ';' ? '' : ';',
    step: /^(?:\t| +)(?=[^\s*])/m.exec(text)?.[0] ?? '  ',
  }
}

/** Past a comment that ends the line, since that is about what it follows. */
export function afterLine(text: string, offset: number): number | undefined {
  const end = lineEnd(text, offset)
  return /^\s*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/.test(text.slice(offset, end)) ? end : undefined
}
