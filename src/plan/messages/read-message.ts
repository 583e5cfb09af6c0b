// Compares one message of a translated catalog with its record.
import type { Forms } from '../../catalogs/model.ts'
import { wordingOf } from '../../text/wording.ts'
import { hasTranslation, rememberOutput, wasOutput } from '../policy.ts'
import { canonicalOf, type MatchedMessage, valuesOf } from './entries.ts'
import { isWordless } from './wanted-forms.ts'

export interface Differences {
  match: MatchedMessage
  /** The forms that have other words than the record shows. */
  written: Forms
  /** Those that show the engine's text where a person's is recorded. */
  undone: string[]
  /** Whether all of `written` are wordings that have since been replaced. */
  takenBack: boolean
  /** Whether it is from before a change to its source, although a later version has been written. */
  isBehind: boolean
  /** Whether it is, besides, exactly what cuesmith wrote then. */
  isOldText?: boolean
  /** Set if it has gone back to the translation that its source is getting back: whose words it shows. */
  restored?: 'engine' | 'person'
}

/** Where only the layout differs, as after a formatter, the record takes that over and the words stay their author's. */
export function readMessage(match: MatchedMessage, isDocument: boolean): Differences {
  const { entry, reused, shown, message } = match
  const found: Differences = { match, written: {}, undone: [], takenBack: false, isBehind: false }
  if (!shown) return { ...found, isBehind: hasTranslation(entry) && !entry.unwritten && !isDocument }
  if (shown.isInherited) return found
  const canonical = (text: string): string => canonicalOf(text, isDocument)
  const isAmong = (text: string, others: (string | undefined)[]): boolean =>
    others.includes(text) ||
    others.some((other) => other !== undefined && wordingOf(canonical(other)) === wordingOf(canonical(text)))

  function followLayout(form: string, text: string): void {
    const before = entry.text?.[form]
    // A file that is yet to be written may have the layout of the engine's previous text.
    if (before === undefined || before === text || entry.unwritten) return
    rememberOutput(entry, before, canonical(before))
    entry.text = { ...entry.text, [form]: text }
  }

  for (const [form, text] of Object.entries(shown.forms)) {
    const edit = entry.edit?.[form]
    const engineText = entry.text?.[form]
    if (text === '' || (text === engineText && (edit ?? text) === text)) continue
    const formerTexts = entry.former.map((past) => past.text?.[form])
    if (text === edit && entry.by !== undefined && isAmong(text, [engineText])) {
      // The studio and earlier releases record a change of layout as an edit.
      const { [form]: _, ...others } = entry.edit ?? {}
      Object.assign(entry, {
        text: { ...entry.text, [form]: text },
        edit: valuesOf(others).length > 0 ? others : undefined,
      })
    } else if (text !== engineText && isAmong(text, [edit])) {
      if (!entry.unwritten) entry.edit = { ...entry.edit, [form]: text }
    } else if (text === engineText || (entry.by !== undefined && isAmong(text, [engineText]))) {
      followLayout(form, text)
      if (edit !== undefined && !entry.unwritten && !shown.isUnfinished) found.undone.push(form)
    } else if (isAmong(text, [reused?.edit?.[form]])) found.restored = 'person'
    else if (isAmong(text, [reused?.text?.[form]])) found.restored = entry.unwritten ? undefined : 'engine'
    else if (wasOutput(entry, text, canonical(text)) || isAmong(text, formerTexts)) {
      found.isBehind = !entry.unwritten
      found.isOldText = !entry.unwritten && formerTexts.includes(text)
    } else if (entry.unwritten && isAmong(text, entry.replaced)) continue
    else if (text !== message.forms[form] || !isWordless(message)) found.written[form] = text
  }
  const written = valuesOf(found.written)
  return { ...found, takenBack: written.length > 0 && written.every((text) => isAmong(text, entry.replaced)) }
}
