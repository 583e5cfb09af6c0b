// Puts calls in the place of phrases. Everything is spliced in, so the rest of the file stays as it is written.
import type { Node } from 'oxc-parser'
import { groupBy } from '../../text/group-by.ts'
import { applySplices, indentAt, insertAt, lineEnd, marginAt, type Span, type Splice } from '../splice.ts'
import {
  ancestorsOf,
  calleeOf,
  type Code,
  contains,
  type FunctionNode,
  nameOf,
  nodesIn,
  sourceOf,
} from './ast.ts'
import { firstFree } from './keys.ts'
import type { Library, Texts, Writing } from './library.ts'
import { type Lift, statementsOf } from './lift.ts'
import type { Phrase } from './phrase.ts'

/** A lift that is made. `path` ends in its key. */
export interface Replacement extends Lift {
  component: FunctionNode
  path: string[]
  texts: Texts
}

interface Style {
  quote: (text: string) => string
  semicolon: string
  step: string
}

const isDirective = (node: Node): boolean => 'directive' in node && typeof node.directive === 'string'

function styleOf(code: Code): Style {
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
function afterLine(text: string, offset: number): number | undefined {
  const end = lineEnd(text, offset)
  return /^\s*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/.test(text.slice(offset, end)) ? end : undefined
}

function declareIn(
  code: Code,
  component: FunctionNode,
  declaration: string,
  library: Library,
  { semicolon, step }: Style,
): Splice[] {
  const { text } = code
  const { body } = component
  if (!body) return []
  const margin = marginAt(text, component.start)
  if (body.type !== 'BlockStatement') {
    // A comment may stand between the arrow and the body, and must not come between `return` and its value.
    let start = body.start
    while (/\s/.test(text[start - 1] ?? '')) start--
    const from = text.endsWith('=>', start) ? start : body.start
    return [
      {
        start: from,
        end: body.start,
        text: `${from === start ? ' ' : ''}{\n${margin + step}${declaration}${semicolon}\n${margin + step}return `,
      },
      insertAt(body.end, `${semicolon}\n${margin}}`),
    ]
  }
  const statements = statementsOf(component)
  const before = statements.findLast((node) => isDirective(node) || library.mustFollow?.(node))
  const offset = before?.end ?? body.start + 1
  const end = afterLine(text, offset)
  if (end === undefined)
    return [insertAt(offset, `${before && text[offset - 1] !== ';' ? ';' : ''} ${declaration};`)]
  const next = statements.find(({ start }) => start >= offset)
  // Without a semicolon, a line that starts with a bracket would carry this one on.
  const ending = /[([`]/.test(text[next?.start ?? 0] ?? '') ? ';' : semicolon
  return [insertAt(end, `\n${(next && indentAt(text, next.start)) ?? margin + step}${declaration}${ending}`)]
}

function createImports(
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

/** What is memoised would otherwise keep its language. */
function addDependencies(
  code: Code,
  uses: { phrase: Phrase; component: FunctionNode; name: string }[],
): Splice[] {
  const splices = uses.flatMap(({ phrase, component, name }) =>
    ancestorsOf(code, phrase.node).flatMap((node): Splice | [] => {
      const list =
        node.type === 'CallExpression' &&
        /^use(?:Memo|Callback)$/.test(calleeOf(node)) &&
        contains(component, node)
          ? node.arguments[1]
          : undefined
      if (list?.type !== 'ArrayExpression' || list.elements.some((each) => nameOf(each) === name)) return []
      const last = list.elements.at(-1)
      return last ? insertAt(last.end, `, ${name}`) : insertAt(list.start + 1, name)
    }),
  )
  return [...new Map(splices.map((splice) => [splice.start, splice])).values()]
}

export function rewrite(
  code: Code,
  replacements: Replacement[],
  library: Library,
  isInline: boolean,
): string {
  const style = styleOf(code)
  const imports = createImports(code, style)
  const declared = new Map<FunctionNode, string>()
  const ordered = replacements.toSorted(
    (a, b) => a.phrase.start - b.phrase.start || b.phrase.end - a.phrase.end,
  )

  /** The splices of the outermost phrases in a span. Those inside them are made as their code is copied. */
  function splicesIn(span: Span): Splice[] {
    let end = 0
    return ordered.flatMap((each) => {
      if (each.phrase.start < end || !contains(span, each.phrase)) return []
      end = each.phrase.end
      return { start: each.phrase.start, end, text: callFor(each) }
    })
  }
  const writing: Writing = {
    code,
    use: imports.use,
    quote: style.quote,
    marginsAt({ start }) {
      const outer = marginAt(code.text, start)
      return { outer, inner: outer + style.step }
    },
    slice: (span) =>
      applySplices(
        sourceOf(code, span),
        splicesIn(span).map(({ start, end, text }) => ({
          start: start - span.start,
          end: end - span.start,
          text,
        })),
      ),
  }

  const translatorOf = ({ translator, component }: Replacement): string =>
    translator?.name ?? declared.get(component) ?? 't'

  function callFor(replacement: Replacement): string {
    const { phrase, names, translator, path, texts } = replacement
    const key = path.slice(translator?.path.length ?? -1).join('.')
    const call = library.call(
      { phrase, names, translator: translatorOf(replacement), key, texts, isInline },
      writing,
    )
    return phrase.place === 'expression' || call.isElement ? call.code : `{${call.code}}`
  }

  const declarations = [
    ...groupBy(
      ordered.filter(({ translator }) => !translator),
      ({ component }) => component,
    ),
  ].flatMap(([component, [first]]) => {
    const used = new Set(nodesIn(component).map(nameOf))
    const name = firstFree(['t', 'translate'], (other) => used.has(other))
    declared.set(component, name)
    return declareIn(
      code,
      component,
      library.declare(name, first?.path.slice(0, -1).join('.') ?? '', component, writing),
      library,
      style,
    )
  })
  const dependencies = addDependencies(
    code,
    ordered.map((each) => ({ ...each, name: translatorOf(each) })),
  )
  const calls = splicesIn({ start: 0, end: code.text.length })
  return applySplices(code.text, [...imports.splices(), ...declarations, ...calls, ...dependencies])
}
