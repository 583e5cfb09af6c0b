// Adds the imports that new calls need, under names that the file does not use yet.
import type { Node } from 'oxc-parser'
import { insertAt, type Splice } from '../../catalogs/splice.ts'
import { groupBy } from '../../text/group-by.ts'
import { type Code, isDirective, nameOf, sourceOf } from './ast.ts'
import { type CodeStyle, endOfCodeLine } from './code-style.ts'
import { firstFreeName } from './naming.ts'
import type { CodeWriter } from './write-code.ts'

const PRAGMA = /^#!|@(?:jsx|ts-(?:no)?check|flow)|eslint-disable(?!-)/
/** How many characters after a comment to look for a blank line. */
const BLANK_LINE_LOOKAHEAD = 80

/** Inserts an import statement below the directives and imports at the top of the file. */
function insertImport(code: Code, statement: string): Splice {
  const { program, text } = code
  const firstCode = program.body.find((node) => node.type !== 'ImportDeclaration' && !isDirective(node))
  const previous = program.body.findLast(({ end }) => end <= (firstCode?.start ?? Infinity))
  if (previous) {
    const end = endOfCodeLine(text, previous.end)
    const gap = isDirective(previous) ? '\n\n' : '\n'
    // If more code follows on the line, the import needs a semicolon in any style.
    return end === undefined
      ? insertAt(previous.end, `${gap}${statement.replace(/;?$/, ';')}`)
      : insertAt(end, gap + statement)
  }
  // Pragmas and licence headers must stay first. Any other comment with no blank line below it belongs to the
  // first statement, so the import goes above it.
  const header = code.comments.findLast(
    (comment) =>
      comment.end <= (firstCode?.start ?? 0) &&
      (/^[ \t]*\n[ \t]*\n/.test(text.slice(comment.end, comment.end + BLANK_LINE_LOOKAHEAD)) ||
        PRAGMA.test(sourceOf(code, comment))),
  )
  const end = header && endOfCodeLine(text, header.end)
  return end === undefined ? insertAt(0, `${statement}\n\n`) : insertAt(end, `\n\n${statement}`)
}

/** Call `toSplices` last: it adds the imports that `importName` was asked for. */
export function createImports(
  code: Code,
  { quote, semicolon }: CodeStyle,
): { importName: CodeWriter['importName']; toSplices(): Splice[] } {
  const declarations = code.program.body.filter((node) => node.type === 'ImportDeclaration')
  const specifiersFrom = (module: string): Node[] =>
    declarations.flatMap(({ source, importKind, specifiers }) =>
      source.value === module && importKind !== 'type'
        ? specifiers.filter(({ type }) => type === 'ImportSpecifier')
        : [],
    )
  const added = new Map<string, { module: string; local: string }>()

  function importName(name: string, module: string): string {
    for (const node of specifiersFrom(module))
      if (node.type === 'ImportSpecifier' && node.importKind !== 'type' && nameOf(node.imported) === name)
        return node.local.name
    const local =
      added.get(name)?.local ??
      firstFreeName([name], (other) => code.nodes.some((node) => nameOf(node) === other))
    added.set(name, { module, local })
    return local
  }

  function toSplices(): Splice[] {
    return [...groupBy(added, ([, { module }]) => module)].map(([module, entries]) => {
      const names = entries
        .map(([name, { local }]) => (name === local ? name : `${name} as ${local}`))
        .sort()
        .join(', ')
      const lastSpecifier = specifiersFrom(module).at(-1)
      return lastSpecifier
        ? insertAt(lastSpecifier.end, `, ${names}`)
        : insertImport(code, `import { ${names} } from ${quote(module)}${semicolon}`)
    })
  }

  return { importName, toSplices }
}
