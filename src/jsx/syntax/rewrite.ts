// Puts calls in the place of phrases. Everything is spliced in, so the rest of the file stays as it is written.
import { applySplices, indentAt, insertAt, marginAt, type Span, type Splice } from '../../catalogs/splice.ts'
import { groupBy } from '../../text/group-by.ts'
import {
  ancestorsOf,
  calleeOf,
  type Code,
  contains,
  type FunctionNode,
  isDirective,
  nameOf,
  nodesIn,
  sourceOf,
} from './ast.ts'
import { afterLine, type Style, styleOf } from './code-style.ts'
import { createImports } from './imports.ts'
import { firstFree } from './naming.ts'
import type { Library, Texts, Writing } from './library.ts'
import { type Lift, statementsOf } from './find-extractions.ts'
import type { Phrase } from './phrase.ts'

/** A lift that is made. `path` ends in its key. */
export interface Replacement extends Lift {
  component: FunctionNode
  path: string[]
  texts: Texts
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

  /** The index of the first phrase that starts there or later. */
  function firstFrom(offset: number): number {
    let [low, high] = [0, ordered.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((ordered[middle]?.phrase.start ?? 0) < offset) low = middle + 1
      else high = middle
    }
    return low
  }

  /** The splices of the outermost phrases in a span. Those inside them are made as their code is copied. */
  function splicesIn(span: Span): Splice[] {
    const splices: Splice[] = []
    for (const each of ordered.slice(firstFrom(span.start), firstFrom(span.end))) {
      const { start, end } = each.phrase
      if (start >= (splices.at(-1)?.end ?? 0) && end <= span.end)
        splices.push({ start, end, text: callFor(each) })
    }
    return splices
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
