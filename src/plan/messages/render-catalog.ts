// Splices what the record has into a translation file, and makes sure that nothing else has changed.
import {
  type Catalog,
  type Forms,
  type Message,
  type MessageRef,
  type PluralForm,
  SINGLE,
  type Splicer,
} from '../../catalogs/model.ts'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import type { CatalogRecord } from '../../store/catalog-record.ts'
import { count, quote } from '../../text/words.ts'
import { pushUnique } from '../policy.ts'
import { createEntry, type MatchedMessage, setEditedForm, showKey, valuesOf } from './entries.ts'
import type { Language } from './wanted-forms.ts'

/** A message that the source does not have, or a form that the language does not. */
export interface Extra extends MessageRef {
  message: Message
}

export interface RenderedCatalog {
  /** The translation file as it should be, with `\n` line ends. */
  text: string
  extras: Extra[]
  warnings: Warning[]
}

interface Rendering {
  splicer: Splicer
  source: Catalog
  target: Catalog
  read(text: string): Catalog
  file: string
  record: CatalogRecord
  language: Language
  /** `values` is absent for a message that is not to be written. */
  matches: (MatchedMessage & { forms: PluralForm[]; values: Forms | undefined })[]
  removeExtra?: boolean
}

export const isAboutExtras = ({ code }: Warning): boolean => code === 'W_EXTRA_KEY' || code === 'W_EXTRA_FORM'

export const nameOfExtra = ({ id, form }: Extra): string =>
  `${quote(showKey(id), 100)}${form === undefined ? '' : ` (form ${form})`}`

function findExtras({ source, target, matches, language }: Rendering): Extra[] {
  const known = new Set(source.messages.map(({ id }) => id))
  const forms = matches.flatMap(({ shown, forms: wanted, message }) =>
    Object.keys(shown?.plural && !shown.isUnfinished && wanted[0]?.name !== SINGLE ? shown.forms : {})
      .filter(
        (form) =>
          shown?.forms[form] !== '' &&
          !wanted.some(({ name }) => name === form) &&
          !(form === 'zero' && language.allowsZero),
      )
      .map((form) => ({ id: message.id, form, message: shown ?? message })),
  )
  return [
    ...target.messages.filter(({ id }) => !known.has(id)).map((message) => ({ id: message.id, message })),
    ...forms,
  ]
}

function findChanges({ matches, target }: Rendering): Map<string, Forms> {
  const changes = new Map<string, Forms>()
  for (const { message, shown, values } of matches) {
    const changed = Object.entries(values ?? {}).filter(([form, text]) =>
      shown?.isUnfinished || shown?.isObsolete ? text !== '' : text !== shown?.forms[form],
    )
    // Where the source has an empty object or list, the translation may have keys inside it.
    const isTaken = (): boolean =>
      !shown &&
      message.isUntranslatable === true &&
      target.messages.some(({ id }) => id.startsWith(`${message.id}.`))
    if (changed.length > 0 && !isTaken()) changes.set(message.id, Object.fromEntries(changed))
  }
  return changes
}

/** Keeps in the record the words that are removed from the file. */
function keepWords({ entries }: CatalogRecord, extras: Extra[]): void {
  const byKey = new Map(entries.map((entry) => [entry.key, entry]))
  for (const { id, form, message } of extras) {
    const entry = byKey.get(id) ?? { ...createEntry({ '': '' }, id), removed: true }
    if (!byKey.has(id)) entries.push(entry)
    const known = [...valuesOf(entry.text), ...(form === undefined ? valuesOf(entry.edit) : [])]
    if (form !== undefined) setEditedForm(entry, form, undefined)
    pushUnique(
      entry.replaced,
      ...(form === undefined ? valuesOf(message.forms) : [message.forms[form] ?? '']).filter(
        (text) => text !== '' && !known.includes(text),
      ),
    )
  }
}

/** Throws unless `after` is `before` with `changes`. Returns the extra messages that the source's keys displaced. */
function verify(
  before: Catalog,
  after: Catalog,
  changes: Map<string, Forms>,
  { source, file }: Rendering,
): Message[] {
  const now = new Map(after.messages.map((message) => [message.id, message]))
  const originals = new Map(source.messages.map((message) => [message.id, message]))
  const expected = new Map(
    before.messages
      .filter(({ isInherited }) => !isInherited)
      .map(({ id, forms, isUnfinished }) => [id, isUnfinished && changes.has(id) ? {} : forms]),
  )
  for (const [id, forms] of changes)
    expected.set(id, {
      ...(originals.get(id)?.plural === now.get(id)?.plural && expected.get(id)),
      ...forms,
    })
  for (const [id, forms] of expected) {
    const found = now.get(id)
    const original = originals.get(id)
    // An item of a list cannot be written until those before it are.
    const isExcused = !found && (!original || /\.\d+(?:\.|$)/.test(id))
    if (
      isExcused ||
      original?.isUntranslatable ||
      found?.isInherited ||
      (found && Object.entries(forms).every(([form, text]) => text === '' || found.forms[form] === text))
    )
      continue
    throw new CuesmithError(
      'E_CATALOG_FORMAT',
      `${quote(showKey(id))} cannot be written without harm to the file, which is left as it is.`,
      {
        file,
        line: found?.line ?? 1,
        hint: 'Write that message there yourself. Its translation is in the record.',
      },
    )
  }
  return before.messages.filter(({ id, forms }) => !now.has(id) && valuesOf(forms).some(Boolean))
}

function warnOfExtras(extras: Extra[], displaced: Extra[], file: string): Warning[] {
  function warn(code: Warning['code'], list: Extra[], what: string, next: string): Warning[] {
    const [first] = list
    if (!first) return []
    const noun = code === 'W_EXTRA_FORM' ? 'plural form' : 'key'
    const example = `(${list.length > 1 ? 'first: ' : ''}${nameOfExtra(first)})`
    return [
      createWarning(code, `${count(list.length, noun)} ${what} ${example}${next}`, {
        file,
        line: first.message.line,
      }),
    ]
  }
  const remedy = '. "cuesmith build --remove-extra" takes such out.'
  const keys = extras.filter(({ form }) => form === undefined)
  const forms = extras.filter(({ form }) => form !== undefined)
  return [
    ...warn('W_EXTRA_KEY', keys, 'that the source lacks', remedy),
    ...warn('W_EXTRA_FORM', forms, 'that the language lacks', remedy),
    ...warn(
      'W_KEY_REPLACED',
      displaced,
      'that the source lacks',
      " made way for one of the source's. The words stay in the record.",
    ),
  ]
}

export function renderCatalog(rendering: Rendering): RenderedCatalog {
  const { splicer, source, record, file } = rendering
  const read = (text: string, problem: string, hint: string): Catalog => {
    try {
      return rendering.read(text)
    } catch (cause) {
      throw new CuesmithError('E_CATALOG_FORMAT', `${problem} the file, which is left as it is.`, {
        file,
        hint,
        cause,
      })
    }
  }
  const found = findExtras(rendering)
  const isRemoving = rendering.removeExtra === true && found.length > 0
  if (isRemoving) keepWords(record, found)
  // A message that has become a plural, or has stopped being one, is written anew.
  const reshaped = rendering.matches.filter(
    ({ shown, values }) =>
      shown && values && !splicer.pluralForms && SINGLE in shown.forms !== SINGLE in values,
  )
  const outgoing = [...(isRemoving ? found : []), ...reshaped.map(({ message: { id } }) => ({ id }))]
  const target =
    outgoing.length > 0
      ? read(
          splicer.remove(rendering.target, outgoing),
          'The keys that do not belong cannot be taken out of',
          'Remove them yourself. In YAML, an alias may still refer to one.',
        )
      : rendering.target
  const changes = findChanges(rendering)
  const text = changes.size > 0 ? splicer.update(target, source, changes) : target.text
  const after =
    text === target.text
      ? undefined
      : read(
          text,
          'The translations cannot be spliced into',
          'Lay it out more plainly, or write the missing messages yourself. Their translations are in the record.',
        )
  const displaced = !after
    ? []
    : verify(target, after, changes, rendering).map((message) => ({ id: message.id, message }))
  keepWords(record, displaced)

  const staying = new Set((after ?? target).messages.map(({ id }) => id))
  const extras = isRemoving ? [] : found.filter(({ id }) => staying.has(id))
  return { text, extras, warnings: warnOfExtras(extras, displaced, file) }
}
