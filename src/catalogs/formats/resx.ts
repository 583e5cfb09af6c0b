// .NET's RESX and RESW files.
import { groupBy } from '../../text/group-by.ts'
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
  type Syntax,
} from '../model.ts'
import { applySplices, deleteSpan, findInsertions, indentBefore } from '../splice.ts'
import { COMMON_SYNTAX } from '../syntax/tokens.ts'
import {
  childrenOf,
  escapeText,
  insertChildren,
  openingTagOf,
  prologOf,
  readRoot,
  setContent,
  type XmlElement,
} from './xml.ts'

interface Resx extends Catalog {
  messages: (Message & { element: XmlElement })[]
  root: XmlElement
}

const SYNTAX: Syntax = { ...COMMON_SYNTAX, accelerators: '&' }
const DEFAULT_INDENT = '  '
/** A Windows Forms file also holds the layout. Only these of its properties are displayed text. */
const TEXT_PROPERTY =
  /(?:Text|Title|Caption|Description|Message|ToolTip\w*|AccessibleName|\.Items\d*|\.Filter)$/

function read(text: string, context: CatalogParseContext): Resx {
  const root = readRoot(text, context, 'root', 'a RESX file')
  const data = childrenOf(root, 'data')
  const isWindowsForm = data.some(({ attributes }) => /^(?:>>|\$this\.)/.test(attributes.name ?? ''))
  const messages = data.flatMap((element) => {
    const { name: id, type = 'System.String', mimetype } = element.attributes
    const note = childrenOf(element, 'comment')[0]?.text
    const isText = /^System\.String\b/.test(type) && !mimetype && !/\{Locked\}|@Invariant/.test(note ?? '')
    if (id === undefined || !isText || id.startsWith('>>') || (isWindowsForm && !TEXT_PROPERTY.test(id)))
      return []
    const [value = element] = childrenOf(element, 'value')
    return {
      id,
      element,
      note,
      forms: { [SINGLE]: value.text },
      line: context.lineAt(element.start),
      syntax: SYNTAX,
    }
  })
  return { text, root, messages }
}

function update({ text, root, messages }: Resx, source: Resx, changes: Map<string, Forms>): string {
  const targetById = new Map(messages.map(({ id, element }) => [id, element]))
  const valueOf = (id: string): string => escapeText(changes.get(id)?.[SINGLE] ?? '')
  const indentUnit = indentBefore(source.text, childrenOf(source.root)[0]?.start ?? 0) ?? DEFAULT_INDENT
  const splices = [...targetById]
    .filter(([id]) => changes.has(id))
    .map(([id, element]) => {
      const [value] = childrenOf(element, 'value')
      return value
        ? setContent(text, value, valueOf(id))
        : setContent(text, element, `<value>${valueOf(id)}</value>`)
    })
  const added = findInsertions(source.messages, ({ id }) => targetById.get(id)).filter(({ item }) =>
    changes.has(item.id),
  )
  const lastHeader = childrenOf(root).findLast(({ name }) => name === 'resheader' || name.endsWith('schema'))
  for (const [after, group] of groupBy(added, (addition) => addition.after ?? lastHeader)) {
    const children = group.map(
      ({ item }) =>
        (indent: string) =>
          `${openingTagOf(source.text, item.element)}\n${indent}${indentUnit}<value>${valueOf(item.id)}</value>\n${indent}</data>`,
    )
    splices.push(insertChildren(text, root, after, indentUnit, children))
  }
  return applySplices(text, splices)
}

export const resx: CatalogFormat<Resx> = {
  read,
  splicer: {
    createEmpty({ text, root }) {
      const resources = childrenOf(root).filter(({ name }) => ['data', 'metadata', 'assembly'].includes(name))
      return applySplices(text, [
        { start: 0, end: root.start, text: prologOf(text, root) },
        ...resources.map((element) => deleteSpan(text, element)),
      ])
    },
    update,
    remove({ text, messages }, places) {
      const ids = new Set(places.map(({ id }) => id))
      return applySplices(
        text,
        messages.filter(({ id }) => ids.has(id)).map(({ element }) => deleteSpan(text, element)),
      )
    },
  },
}
