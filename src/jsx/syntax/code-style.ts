// Detects a file's quotes, semicolons and indentation, so that generated code matches them.
import { lineEnd } from '../../catalogs/splice.ts'
import type { Code } from './ast.ts'

export interface CodeStyle {
  /** Writes a string literal. */
  quote: (text: string) => string
  /** `;`, or empty in a file without semicolons. */
  semicolon: string
  indentUnit: string
}

function toSingleQuoted(text: string): string {
  const body = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => {
      if (match === '\\"') return '"'
      return match === "'" ? "\\'" : match
    })
  return `'${body}'`
}

export function detectStyle(code: Code): CodeStyle {
  const { nodes, parents, text } = code
  const firstString = nodes.find(
    (node) =>
      node.type === 'Literal' && typeof node.value === 'string' && parents.get(node)?.type !== 'JSXAttribute',
  )
  const firstStatement = nodes.find((node) =>
    /^(?:Import|Variable)Declaration$|^ReturnStatement$/.test(node.type),
  )
  const usesDoubleQuotes = firstString !== undefined && text[firstString.start] === '"'
  return {
    quote: (value) =>
      usesDoubleQuotes || (value.includes("'") && !value.includes('"'))
        ? JSON.stringify(value)
        : toSingleQuoted(value),
    semicolon: firstStatement && text[firstStatement.end - 1] !== ';' ? '' : ';',
    indentUnit: /^(?:\t| +)(?=[^\s*])/m.exec(text)?.[0] ?? '  ',
  }
}

/**
 * Returns the end of the line if only whitespace or a comment follows `offset`, and otherwise undefined.
 * Inserting there keeps a trailing comment with the code that it is about.
 */
export function endOfCodeLine(text: string, offset: number): number | undefined {
  const end = lineEnd(text, offset)
  return /^\s*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/.test(text.slice(offset, end)) ? end : undefined
}
