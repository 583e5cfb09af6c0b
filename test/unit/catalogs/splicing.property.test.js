import fc from 'fast-check'
import { po } from 'gettext-parser'
import { dump, load } from 'js-yaml'
import { expect, test } from 'vitest'
import { loadFormat, parseCatalog } from '../../../src/catalogs/read.ts'

const OPTIONS = { seed: 9, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) }
const text = fc
  .array(
    fc.constantFrom(
      'a',
      'é',
      '😀',
      ' ',
      '\n',
      '\t',
      '"',
      "'",
      '\\',
      ': ',
      ' #',
      '-',
      '&',
      '<',
      ']]>',
      '%',
      'no',
      '1',
      '*/',
      '{',
      ',',
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((parts) => parts.join(''))
  // The two YAML libraries disagree on a block whose last line is only spaces.
  .filter((words) => !/(?:^|\n)[ \t]+\n*$|^\s*$/.test(words))
const key = fc.constantFrom('a', 'b', 'c', 'no', 'x y', 'é', 'k:', '7z')
const { tree } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, text, fc.array(tie('value'), { minLength: 1, maxLength: 3 }), tie('tree')),
  tree: fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 4, noNullPrototype: true }),
}))

/** With some keys and the ends of some lists left out. */
function thin(value, keeps) {
  if (typeof value === 'string') return `old ${value}`
  const entries = Object.entries(value).map(([name, inner]) => [name, thin(inner, keeps)])
  return Array.isArray(value)
    ? entries.slice(0, keeps.next().value ? undefined : 1).map(([, inner]) => inner)
    : Object.fromEntries(entries.filter(() => keeps.next().value))
}

/** The source's shape, with the target's text wherever it has one. */
function overlay(source, target) {
  if (typeof source === 'string') return target ?? source
  if (Array.isArray(source)) return source.map((item, index) => overlay(item, target?.[index]))
  return Object.fromEntries(
    Object.entries(source).map(([name, inner]) => [name, overlay(inner, target?.[name])]),
  )
}

async function fill(file, sourceText, targetText) {
  const { format } = await loadFormat(file)
  const source = parseCatalog(sourceText, file, format, 'en')
  const read = (content) => parseCatalog(content, file, format, 'fr', source)
  const target = read(targetText ?? format.splicer.createEmpty(source, 'fr'))
  const missing = source.messages.filter(({ id }) => !target.messages.some((other) => other.id === id))
  const filled = format.splicer.update(target, source, new Map(missing.map(({ id, forms }) => [id, forms])))
  return { filled, emptied: format.splicer.remove(read(filled), missing) }
}

test.each([
  ['json', (value) => JSON.stringify(value, undefined, 2), JSON.parse],
  ['json', JSON.stringify, JSON.parse],
  ['yml', (value) => dump(value, { noRefs: true }), load],
  ['yml', (value) => dump(value, { noRefs: true, noArrayIndent: true, flowLevel: 2, indent: 4 }), load],
])(
  'an independent reader finds every key of a filled .%s, in source order',
  async (extension, write, read) => {
    await fc.assert(
      fc.asyncProperty(tree, fc.infiniteStream(fc.boolean()), async (source, keeps) => {
        const target = thin(source, keeps)
        const { filled, emptied } = await fill(`a.${extension}`, write(source), write(target))
        expect(JSON.stringify(read(filled))).toBe(JSON.stringify(overlay(source, target)))
        expect(JSON.stringify(read(emptied) ?? {}).match(/"old /g)).toEqual(
          JSON.stringify(target).match(/"old /g),
        )
      }),
      OPTIONS,
    )
  },
)

test('an independent reader finds any text in a PO file', async () => {
  await fc.assert(
    fc.asyncProperty(text, fc.nat(30), async (piece, repeats) => {
      const words = piece.repeat(1 + repeats)
      const { filled } = await fill('a.po', `msgid ${JSON.stringify(words)}\nmsgstr ""\n`)
      expect(po.parse(filled).translations[''][words].msgstr).toEqual([words])
    }),
    OPTIONS,
  )
})
