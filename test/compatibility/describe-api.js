// Everything that a program may rely on, as text: read from the built package and the real command definitions.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { ERROR_KINDS } from '../../integrations/cli/error-kinds.ts'
import { createProgram } from '../../integrations/cli/program.ts'
import manifest from '../../package.json' with { type: 'json' }
import { resolveConfig } from '../../src/project/config/schema.ts'
import { PRESET_NAMES, presetOf } from '../../src/translate/engines/presets.ts'
import { ROOT } from '../support/project.js'

const read = (file) => readFileSync(join(ROOT, file), 'utf8')
const parse = (file) => ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest)
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
const print = (node, file) => printer.printNode(ts.EmitHint.Unspecified, node, file)

function describeEntries() {
  return Object.entries(manifest.exports).map(([entry, conditions]) => {
    const target = conditions.default ?? conditions
    const name = join('cuesmith', entry).replaceAll('\\', '/')
    if (!target.endsWith?.('.js')) return name
    const exported = parse(target.replace(/js$/, 'd.ts'))
      .statements.filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => exportClause.elements.map((element) => element.name.text))
    return `${name}: ${exported.map(String).sort().join(', ')}`
  })
}

/** The types that the exports mention are in these files too. The envelopes' are described by their schema. */
function describeTypes() {
  const files = readdirSync(join(ROOT, 'dist')).filter(
    (name) => name.endsWith('.d.ts') && name !== 'envelope.d.ts',
  )
  const declarations = ['client.d.ts', ...files.map((name) => `dist/${name}`)]
    .map(parse)
    .flatMap((file) =>
      file.statements
        .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
        .map((node) => print(node, file).replace(/^declare /, '')),
    )
  return [...new Set(declarations)].sort()
}

function describeCommand(command, parents = []) {
  const path = [...parents, command.name()]
  const values = ({ argChoices, defaultValue }) =>
    (argChoices ? ` ${argChoices.join('|')}` : '') + (defaultValue === undefined ? '' : ` = ${defaultValue}`)
  const args = command.registeredArguments.map((arg) => {
    const name = arg.name() + (arg.variadic ? '...' : '')
    return (arg.required ? `<${name}>` : `[${name}]`) + values(arg)
  })
  return [
    [...path, ...args].join(' '),
    ...command.options.map(
      (option) => `  ${option.flags}${values(option)}${option.mandatory ? ' (required)' : ''}`,
    ),
    ...command.commands.flatMap((inner) => describeCommand(inner, path)),
  ]
}

/** A line for each field. An item's error has the same fields everywhere, and is spelled out once. */
function describeSchema(schema, path, named) {
  if (schema.anyOf)
    return schema.anyOf.flatMap((each, index) => describeSchema(each, `${path}(${index + 1})`, named))
  if (schema.items) return describeSchema(schema.items, `${path}[]`, named)
  if (path.endsWith('.code')) return [`${path}: ${schema.type}`]
  if (!schema.properties)
    return [`${path}: ${schema.enum?.join('|') ?? schema.const ?? schema.type ?? 'anything'}`]
  // Objects of two fields can be alike by chance, so those count as one only under the same name.
  const isSmall = Object.keys(schema.properties).length <= 2
  const key = JSON.stringify([schema, isSmall && /(\w+)\W*$/.exec(path)[1]])
  if (named.has(key)) return [`${path}: as ${named.get(key)}`]
  named.set(key, path)
  return Object.entries(schema.properties).flatMap(([name, field]) =>
    describeSchema(field, `${path}.${name}${schema.required?.includes(name) ? '' : '?'}`, named),
  )
}

function describeEnvelopes() {
  const [failure, ...successes] = JSON.parse(read('dist/envelope.schema.json')).anyOf
  const named = new Map()
  return [
    ...describeSchema(failure, 'failure', named),
    ...successes.flatMap(({ properties }) =>
      describeSchema(properties.data, properties.command.const, named),
    ),
  ]
}

export function listWarningCodes() {
  const files = ['src', 'integrations'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => join(folder, file)),
  )
  return [...new Set(files.flatMap((file) => read(file).match(/\bW_[A-Z_]+\b/g) ?? []))].sort()
}

export function describeApi() {
  const sections = {
    'Runs with': Object.entries({ ...manifest.engines, ...manifest.peerDependencies }).map((pair) =>
      pair.join(' '),
    ),
    'Entry points': describeEntries(),
    Types: describeTypes(),
    Defaults: Object.entries(resolveConfig({})).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}: ${JSON.stringify(value)}`,
    ),
    'Presets and their keys': PRESET_NAMES.map((name) => `${name}: ${presetOf(name).apiKeyEnv ?? 'none'}`),
    Commands: describeCommand(createProgram(false, () => {})),
    Envelopes: describeEnvelopes(),
    Errors: Object.entries(ERROR_KINDS).map(
      ([code, [category, exit]]) => `${code}: ${category}, exit ${exit}`,
    ),
    Warnings: listWarningCodes(),
  }
  return [
    "cuesmith's public API. Lines may be added; one that changes or goes breaks users. See docs/compatibility.md.\n",
    ...Object.entries(sections).map(([title, lines]) => `## ${title}\n\n${lines.join('\n')}\n`),
  ].join('\n')
}
