// Replaces phrases with calls. Every change is a splice, so the rest of the file keeps its formatting.
import {
  applySplices,
  indentBefore,
  insertAt,
  lineIndentAt,
  type Span,
  type Splice,
} from '../../catalogs/splice.ts'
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
  statementsOf,
} from './ast.ts'
import { endOfCodeLine, type CodeStyle, detectStyle } from './code-style.ts'
import type { Extraction } from './find-extractions.ts'
import { createImports } from './imports.ts'
import type { Library, MessageTexts } from './library.ts'
import { firstFreeName } from './naming.ts'
import type { CodeWriter } from './write-code.ts'

/** An extraction whose phrase is replaced with a call. */
export interface Replacement extends Extraction {
  component: FunctionNode
  /** The namespace and the key. */
  path: string[]
  texts: MessageTexts
}

/** Turns `() => <p />` into `() => { <declaration>; return <p /> }`. */
function wrapInBlock(
  text: string,
  body: Span,
  declaration: string,
  indent: string,
  { semicolon, indentUnit }: CodeStyle,
): Splice[] {
  let codeEnd = body.start
  while (/\s/.test(text[codeEnd - 1] ?? '')) codeEnd--
  // A comment after the arrow stays above the block, since it must not come between `return` and its value.
  const start = text.endsWith('=>', codeEnd) ? codeEnd : body.start
  const inner = indent + indentUnit
  const opening = `${start === codeEnd ? ' ' : ''}{\n${inner}${declaration}${semicolon}\n${inner}return `
  return [{ start, end: body.start, text: opening }, insertAt(body.end, `${semicolon}\n${indent}}`)]
}

/**
 * Inserts the declaration at the top of the component, after its directives and any call that sets the
 * locale.
 */
function insertDeclaration(
  { text }: Code,
  component: FunctionNode,
  declaration: string,
  library: Library,
  style: CodeStyle,
): Splice[] {
  const { body } = component
  if (!body) return []
  const indent = lineIndentAt(text, component.start)
  if (body.type !== 'BlockStatement') return wrapInBlock(text, body, declaration, indent, style)
  const statements = statementsOf(component)
  const previous = statements.findLast((node) => isDirective(node) || library.isLocaleSetup?.(node))
  const offset = previous?.end ?? body.start + 1
  const end = endOfCodeLine(text, offset)
  if (end === undefined)
    return [insertAt(offset, `${previous && text[offset - 1] !== ';' ? ';' : ''} ${declaration};`)]
  const next = statements.find(({ start }) => start >= offset)
  // Without a semicolon, a next line that starts with a bracket or a backtick would continue this statement.
  const semicolon = /[([`]/.test(text[next?.start ?? 0] ?? '') ? ';' : style.semicolon
  const nextIndent = (next && indentBefore(text, next.start)) ?? indent + style.indentUnit
  return [insertAt(end, `\n${nextIndent}${declaration}${semicolon}`)]
}

/** Declares a `t` in each component that has a phrase with none in scope, and returns the names chosen. */
function declareTFunctions(
  replacements: Replacement[],
  library: Library,
  writer: CodeWriter,
  style: CodeStyle,
): { names: Map<FunctionNode, string>; splices: Splice[] } {
  const names = new Map<FunctionNode, string>()
  const byComponent = groupBy(
    replacements.filter(({ tFunction }) => !tFunction),
    ({ component }) => component,
  )
  const splices = [...byComponent].flatMap(([component, [first]]) => {
    const usedNames = new Set(nodesIn(component).map(nameOf))
    const name = firstFreeName(['t', 'translate'], (other) => usedNames.has(other))
    names.set(component, name)
    const namespace = first?.path.slice(0, -1).join('.') ?? ''
    const declaration = library.writeDeclaration(name, namespace, component, writer)
    return insertDeclaration(writer.code, component, declaration, library, style)
  })
  return { names, splices }
}

/**
 * Adds `t` to each enclosing `useMemo` and `useCallback`, which would otherwise keep the previous language.
 */
function addHookDependencies(code: Code, { phrase, component }: Replacement, tName: string): Splice[] {
  return ancestorsOf(code, phrase.node).flatMap((node): Splice | [] => {
    const isMemoHook = node.type === 'CallExpression' && /^use(?:Memo|Callback)$/.test(calleeOf(node))
    const list = isMemoHook && contains(component, node) ? node.arguments[1] : undefined
    if (list?.type !== 'ArrayExpression' || list.elements.some((each) => nameOf(each) === tName)) return []
    const last = list.elements.at(-1)
    return last ? insertAt(last.end, `, ${tName}`) : insertAt(list.start + 1, tName)
  })
}

/** Binary search for the first replacement that starts at `offset` or later. */
function firstIndexFrom(sorted: Replacement[], offset: number): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >> 1
    if ((sorted[middle]?.phrase.start ?? 0) < offset) low = middle + 1
    else high = middle
  }
  return low
}

/** Returns the file's new text. */
export function rewrite(
  code: Code,
  replacements: Replacement[],
  library: Library,
  isInline: boolean,
): string {
  const style = detectStyle(code)
  const imports = createImports(code, style)
  const sorted = replacements.toSorted(
    (a, b) => a.phrase.start - b.phrase.start || b.phrase.end - a.phrase.end,
  )
  const writer: CodeWriter = {
    code,
    importName: imports.importName,
    quote: style.quote,
    indentsAt({ start }) {
      const outer = lineIndentAt(code.text, start)
      return { outer, inner: outer + style.indentUnit }
    },
    copy: (span) =>
      applySplices(
        sourceOf(code, span),
        callsIn(span).map(({ start, end, text }) => ({
          start: start - span.start,
          end: end - span.start,
          text,
        })),
      ),
  }
  const declared = declareTFunctions(sorted, library, writer, style)
  const tNameOf = ({ tFunction, component }: Replacement): string =>
    tFunction?.name ?? declared.names.get(component) ?? 't'

  function writeCall(replacement: Replacement): string {
    const { phrase, names, tFunction, path, texts } = replacement
    // The key is relative to the namespace of its `t`. That of a new `t` is all but the last part of the
    // path.
    const key = path.slice(tFunction?.path.length ?? -1).join('.')
    const call = library.writeCall(
      { phrase, names, tName: tNameOf(replacement), key, texts, isInline },
      writer,
    )
    return phrase.position === 'expression' || call.isElement ? call.code : `{${call.code}}`
  }

  /** Replaces the outermost phrases in a span. Nested ones are replaced when `writer.copy` reaches them. */
  function callsIn(span: Span): Splice[] {
    const splices: Splice[] = []
    for (const each of sorted.slice(firstIndexFrom(sorted, span.start), firstIndexFrom(sorted, span.end))) {
      const { start, end } = each.phrase
      if (start >= (splices.at(-1)?.end ?? 0) && end <= span.end)
        splices.push({ start, end, text: writeCall(each) })
    }
    return splices
  }

  const dependencies = sorted.flatMap((each) => addHookDependencies(code, each, tNameOf(each)))
  // Several phrases in one hook extend its list only once.
  const distinctDependencies = new Map(dependencies.map((splice) => [splice.start, splice])).values()
  const calls = callsIn({ start: 0, end: code.text.length })
  return applySplices(code.text, [
    ...imports.toSplices(),
    ...declared.splices,
    ...calls,
    ...distinctDependencies,
  ])
}
