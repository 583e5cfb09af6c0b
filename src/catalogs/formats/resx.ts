// .NET's RESX.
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
import { applySplices, cutOut, findAnchors, indentAt } from '../splice.ts'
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
} from './xml-catalog.ts'

interface Resx extends Catalog {
  messages: (Message & { element: XmlElement })[]
  root: XmlElement
}

const SYNTAX: Syntax = { ...COMMON_SYNTAX, accelerators: '&' }
/** A form's resources also hold its layout. Of its properties, these are shown. */
const SHOWN_PROPERTY =
  /(?:Text|Title|Caption|Description|Message|ToolTip\w*|AccessibleName|\.Items\d*|\.Filter)$/

function read(text: string, reading: CatalogParseContext): Resx {
  const root = readRoot(text, reading, 'root', 'a RESX file')
  const data = childrenOf(root, 'data')
  const isForm = data.some(({ attributes }) => /^(?:>>|\$this\.)/.test(attributes.name ?? ''))
  const messages = data.flatMap((element) => {
    const { name: id, type = 'System.String', mimetype } = element.attributes
    const note = childrenOf(element, 'comment')[0]?.text
    const isText = /^System\.String\b/.test(type) && !mimetype && !/\{Locked\}|@Invariant/.test(note ?? '')
    if (id === undefined || !isText || id.startsWith('>>') || (isForm && !SHOWN_PROPERTY.test(id))) return []
    const [value = element] = childrenOf(element, 'value')
    return {
      id,
      element,
      note,
      forms: { [SINGLE]: value.text },
      line: reading.lineAt(element.start),
      syntax: SYNTAX,
    }
  })
  return { text, root, messages }
}

function update({ text, root, messages }: Resx, source: Resx, changes: Map<string, Forms>): string {
  const present = new Map(messages.map(({ id, element }) => [id, element]))
  const valueOf = (id: string): string => escapeText(changes.get(id)?.[SINGLE] ?? '')
  const step = indentAt(source.text, childrenOf(source.root)[0]?.start ?? 0) ?? '  '
  const splices = [...present]
    .filter(([id]) => changes.has(id))
    .map(([id, element]) => {
      const [value] = childrenOf(element, 'value')
      return value
        ? setContent(text, value, valueOf(id))
        : setContent(text, element, `<value>${valueOf(id)}</value>`)
    })
  const added = findAnchors(source.messages, ({ id }) => present.get(id)).filter(({ item }) =>
    changes.has(item.id),
  )
  const lastOfHead = childrenOf(root).findLast(({ name }) => name === 'resheader' || name.endsWith('schema'))
  for (const [after, group] of groupBy(added, (addition) => addition.after ?? lastOfHead)) {
    const children = group.map(
      ({ item }) =>
        (margin: string) =>
          `${openingTagOf(source.text, item.element)}\n${margin}${step}<value>${valueOf(item.id)}</value>\n${margin}</data>`,
    )
    splices.push(insertChildren(text, root, after, step, children))
  }
  return applySplices(text, splices)
}

export const resx: CatalogFormat<Resx> = {
  read,
  splicer: {
    blank({ text, root }) {
      const resources = childrenOf(root).filter(({ name }) => ['data', 'metadata', 'assembly'].includes(name))
      return applySplices(text, [
        { start: 0, end: root.start, text: prologOf(text, root) },
        ...resources.map((element) => cutOut(text, element)),
      ])
    },
    update,
    remove({ text, messages }, places) {
      const ids = new Set(places.map(({ id }) => id))
      return applySplices(
        text,
        messages.filter(({ id }) => ids.has(id)).map(({ element }) => cutOut(text, element)),
      )
    },
  },
}
