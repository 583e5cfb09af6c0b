// Renders the reference of options from the types and doc comments of `Config`.
import ts from 'typescript'
import { blocks, code, table } from './markdown.js'

const COMPILER_OPTIONS = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
}

function findConfigType(entry) {
  const program = ts.createProgram([entry], COMPILER_OPTIONS)
  const checker = program.getTypeChecker()
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry))
  const config = checker.tryGetMemberInModuleExports('Config', module)
  if (!config) throw new Error(`${entry} does not export Config.`)
  return { checker, type: checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(config)) }
}

/**
 * Returns the alternatives of a type as text. An object is only named `object`: `onObject` receives it with
 * its path, such as `subtitles[]`, so that its fields get a table of their own.
 */
function describeType(checker, type, path, onObject) {
  const describe = (inner, innerPath) => describeType(checker, inner, innerPath, onObject)
  if (type.isUnion()) {
    const defined = type.types.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined))
    return mergeAlternatives(defined.flatMap((part) => describe(part, path)))
  }
  if (type.isStringLiteral()) return [`'${type.value}'`]
  if (!(type.flags & ts.TypeFlags.Object)) return [checker.typeToString(type)]
  if (type.getCallSignatures().length > 0) return ['function']
  if (checker.isArrayType(type)) {
    const items = describe(checker.getTypeArguments(type)[0], `${path}[]`)
    return [items.length > 1 ? `(${items.join(' | ')})[]` : `${items[0]}[]`]
  }
  const value = type.getStringIndexType()
  if (value) return [`Record<string, ${describe(value, `${path}[key]`).join(' | ')}>`]
  onObject(path, type)
  return ['object']
}

/** Sorts, because the compiler orders a union by when it first met each type, which unrelated edits change. */
function mergeAlternatives(texts) {
  const distinct = new Set(texts)
  if (distinct.has('true') && distinct.has('false')) {
    distinct.delete('true')
    distinct.delete('false')
    distinct.add('boolean')
  }
  return [...distinct].sort((a, b) => (a < b ? -1 : 1))
}

const oneLine = (parts) => ts.displayPartsToString(parts).replace(/\s+/g, ' ')

/** `@default` holds either a value, such as `['vtt']`, or a phrase, such as "8, or 2 for a local engine". */
function defaultOf(checker, field) {
  const text = oneLine(field.getJsDocTags(checker).find(({ name }) => name === 'default')?.text)
  return /^\S+$/.test(text) ? code(text) : text
}

/** `types` has several items where an option is a union of objects, as `engine` is. They share one table. */
function renderFields(checker, types, prefix, onObject) {
  const fields = types.flatMap((type) => type.getProperties())
  const rows = [...new Set(fields.map(({ name }) => name))].map((name) => {
    const variants = fields.filter((field) => field.name === name)
    const alternatives = variants.flatMap((field) =>
      describeType(checker, checker.getTypeOfSymbol(field), prefix + name, onObject),
    )
    const isRequired = variants.every(({ flags }) => !(flags & ts.SymbolFlags.Optional))
    const firstOf = (read) => variants.map(read).find(Boolean) ?? ''
    return [
      code(name),
      code(mergeAlternatives(alternatives).join(' | ')),
      isRequired ? 'Required' : firstOf((field) => defaultOf(checker, field)),
      firstOf((field) => oneLine(field.getDocumentationComment(checker))),
    ]
  })
  return table(['Name', 'Type', 'Default', 'Meaning'], rows)
}

/** Renders the table of one object, and after it those of the objects inside it. */
function renderObject(checker, types, path) {
  const nested = new Map()
  const onObject = (innerPath, type) => nested.set(innerPath, [...(nested.get(innerPath) ?? []), type])
  return blocks(
    path ? `### Fields of ${code(path)}` : '## Options',
    renderFields(checker, types, path && `${path}.`, onObject),
    [...nested].map(([innerPath, innerTypes]) => renderObject(checker, innerTypes, innerPath)),
  )
}

/** `entry` is the absolute path of a module that exports `Config`. */
export function renderOptions(entry) {
  const { checker, type } = findConfigType(entry)
  return renderObject(checker, [type], '')
}
