// Adds the imports that new calls need, under names that the file does not use.
import type { Node } from 'oxc-parser'
import { insertAt, type Splice } from '../../catalogs/splice.ts'
import { groupBy } from '../../text/group-by.ts'
import { type Code, isDirective, nameOf, sourceOf } from './ast.ts'
import { afterLine, type Style } from './code-style.ts'
import { firstFree } from './naming.ts'
import type { Writing } from './library.ts'

export function createImports(
  code: Code,
  { quote, semicolon }: Style,
): { use: Writing['use']; splices(): Splice[] } {
  const { program, text } = code
  const declarations = program.body.filter((node) => node.type === 'ImportDeclaration')
  const from = (module: string): Node[] =>
    declarations.flatMap(({ source, importKind, specifiers }) =>
      source.value === module && importKind !== 'type'
        ? specifiers.filter(({ type }) => type === 'ImportSpecifier')
        : [],
    )
  const added = new Map<string, { module: string; local: string }>()

  function use(name: string, module: string): string {
    for (const node of from(module))
      if (node.type === 'ImportSpecifier' && node.importKind !== 'type' && nameOf(node.imported) === name)
        return node.local.name
    const local =
      added.get(name)?.local ??
      firstFree([name], (other) => code.nodes.some((node) => nameOf(node) === other))
    added.set(name, { module, local })
    return local
  }

  function splices(): Splice[] {
    return [...groupBy(added, ([, { module }]) => module)].map(([module, entries]) => {
      const names = entries
        .map(([name, { local }]) => (name === local ? name : `${name} as ${local}`))
        .sort()
        .join(', ')
      const last = from(module).at(-1)
      if (last) return insertAt(last.end, `, ${names}`)
      const statement = `import { ${names} } from ${quote(module)}${semicolon}`
      const firstCode = program.body.find((node) => node.type !== 'ImportDeclaration' && !isDirective(node))
      const before = program.body.findLast(({ end }) => end <= (firstCode?.start ?? Infinity))
      if (before) {
        const end = afterLine(text, before.end)
        const gap = isDirective(before) ? '\n\n' : '\n'
        return end === undefined
          ? insertAt(before.end, `${gap}${statement.replace(/;?$/, ';')}`)
          : insertAt(end, gap + statement)
      }
      // Pragmas and licences must stay first. A comment that touches the first statement is about that.
      const heading = code.comments.findLast(
        (comment) =>
          comment.end <= (firstCode?.start ?? 0) &&
          (/^[ \t]*\n[ \t]*\n/.test(text.slice(comment.end, comment.end + 80)) ||
            /^#!|@(?:jsx|ts-(?:no)?check|flow)|eslint-disable(?!-)/.test(sourceOf(code, comment))),
      )
      const end = heading && afterLine(text, heading.end)
      return end === undefined ? insertAt(0, `${statement}\n\n`) : insertAt(end, `\n\n${statement}`)
    })
  }

  return { use, splices }
}
