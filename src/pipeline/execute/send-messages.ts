// Sends the messages that a catalog's plan asks for, and saves the record as the replies come.
import { type Forms, type Message, type PluralForm, SINGLE } from '../../catalogs/model.ts'
import { describeForm, typicalCount } from '../../catalogs/plural-forms.ts'
import { type Piece, type Template, toTemplate } from '../../catalogs/syntax/template.ts'
import { type LocaleSettings, termsFingerprint } from '../../plan/locale-settings.ts'
import { setEngineForms, showKey, valuesOf, visibleForms } from '../../plan/messages/entries.ts'
import type { CatalogPlan, MessageRequest, PlannedMessage } from '../../plan/messages/plan-catalog.ts'
import { withReplacements } from '../../plan/messages/replace-words.ts'
import { sourceTextFor } from '../../plan/messages/wanted-forms.ts'
import { isMissing } from '../../plan/policy.ts'
import type { CatalogRecord } from '../../store/catalog-record.ts'
import { coalesce } from '../../text/coalesce.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import type { Line, TranslationInput } from '../../translate/batches.ts'
import type { Reference, Unit } from '../../translate/engine.ts'
import type { Translator } from '../../translate/translator.ts'
import { applyWordRules } from '../../translate/word-rules.ts'
import type { SendCallbacks } from './execute-plan.ts'
import type { SendResult } from './send-result.ts'

/** One form of a message, as the pieces that it is sent in and their translations so far. */
interface Assembly {
  request: MessageRequest
  form: PluralForm
  template: Template
  hashes: string[]
  translations: (string | undefined)[]
}

/** So many messages on each side of a request are sent as context. */
const NEIGHBOURS = 2
const LONGEST_NOTE = 300
/** Stands for a number outside a plural, where the text is usually written for many. */
const ANY_COUNT = 15
/** Of a longer message, the translation of each piece is kept, so that a change to one costs only that. */
const LONG_MESSAGE = 1500

function referenceOf({ entry, shown }: PlannedMessage): Reference | undefined {
  const unfinished = shown?.isUnfinished ? valuesOf(shown.forms).findLast(Boolean) : undefined
  const translation = entry.review ?? unfinished
  const source = entry.former.findLast(({ edit }) => valuesOf(edit).join('\n') === entry.review)?.source
  return translation === undefined || translation.length > LONG_MESSAGE
    ? undefined
    : { source: valuesOf(source).at(-1), translation }
}

function notesOf({ id, note, forms, lead }: Message, form: PluralForm): string[] {
  // In PO, Qt and many .strings files the key is the text itself.
  const hasKey = lead === undefined && !id.includes('\x04') && !valuesOf(forms).includes(id)
  return [hasKey && `key ${id}`, note, form.name !== SINGLE && describeForm(form)].flatMap((part) =>
    part ? part.slice(0, LONGEST_NOTE) : [],
  )
}

function examplesOf({ numberTags, lineBreakTags, count }: Piece, form: PluralForm): Unit['examples'] {
  const first = count ?? typicalCount(form) ?? ANY_COUNT
  return [
    ...numberTags.map((tag, index): [string, string] => [
      tag,
      String(index === 0 ? first : ANY_COUNT + index),
    ]),
    ...lineBreakTags.map((tag): [string, string] => [tag, '\n']),
  ]
}

function prepare(
  plan: CatalogPlan,
  from: string,
  settings: LocaleSettings,
): { input: TranslationInput; assemblies: Assembly[]; origins: Map<number, [Assembly, number]> } {
  const { matches, isDocument, record } = plan
  const requests = new Map(plan.requests.map((request) => [request.match, request]))
  const languages = { from: from === 'und' ? 'en' : from, to: settings.locale }
  const lines: Line[] = []
  const assemblies: Assembly[] = []
  const origins = new Map<number, [Assembly, number]>()
  matches.forEach((match, at) => {
    const { message, entry } = match
    const request = requests.get(match)
    if (!request) {
      const isNear =
        isDocument ||
        matches.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1).some((other) => requests.has(other))
      const wordsOf = (forms: Forms): string | undefined =>
        toTemplate(valuesOf(forms).at(-1) ?? '', message.syntax, { from: languages.from }).pieces.at(-1)?.text
      // A draft is not shown as context, since the model would copy its mistakes.
      if (isNear && !message.isUntranslatable)
        lines.push({
          text: wordsOf(message.forms) ?? '',
          translation: wordsOf(entry.draft ? { ...entry.edit } : visibleForms(entry)),
        })
      return
    }
    const parts = new Map(isMissing(request) ? entry.parts : [])
    for (const form of request.forms) {
      const template = toTemplate(sourceTextFor(message, form, from), message.syntax, languages)
      const hashes = template.pieces.map(({ text, hints }) =>
        fingerprint(JSON.stringify([form.name, text, hints]), 12),
      )
      const assembly = {
        request,
        form,
        template,
        hashes,
        translations: hashes.map((hash) => parts.get(hash)),
      }
      assemblies.push(assembly)
      template.pieces.forEach((piece, index) => {
        const text = applyWordRules(piece.text, settings.removals) || piece.text
        const translation = assembly.translations[index]
        const note = [...notesOf(message, form), ...piece.hints].join('; ') || undefined
        const unit = {
          text,
          note,
          examples: examplesOf(piece, form),
          reference: referenceOf(match),
          findFault: (reply: string) => template.findFault(index, reply),
        }
        origins.set(
          lines.push({ text, translation, unit: translation === undefined ? unit : undefined }) - 1,
          [assembly, index],
        )
      })
    }
  })
  const genre = isDocument ? 'document' : 'messages'
  return {
    input: { genre, from, to: settings.locale, lines, guidance: settings, summary: record.summary },
    assemblies,
    origins,
  }
}

export const toCatalogInput = (plan: CatalogPlan, from: string, settings: LocaleSettings): TranslationInput =>
  prepare(plan, from, settings).input

interface Job extends SendCallbacks<CatalogRecord> {
  from: string
  settings: LocaleSettings
}

/** Changes `plan.record` in place. */
export async function translateMessages(
  plan: CatalogPlan,
  translator: Translator,
  job: Job,
): Promise<SendResult> {
  const { record, isDocument } = plan
  const { settings } = job
  const by = translator.engine.name
  const isDraft = translator.engine.grade !== 'final'
  const { input, assemblies, origins } = prepare(plan, job.from, settings)
  const save = coalesce(() => job.save(record))
  const open = new Map(plan.requests.map((request) => [request, new Set(request.forms)]))
  const countDone = (): number => [...open.values()].filter(({ size }) => size === 0).length

  function recordForm({ request, form, template, hashes, translations }: Assembly): void {
    const { entry, message } = request.match
    const isWhole = translations.every((text) => text !== undefined)
    const isLong = (message.forms[SINGLE]?.length ?? 0) > LONG_MESSAGE
    const own = hashes.flatMap((hash, index): [string, string][] =>
      translations[index] === undefined || isDraft ? [] : [[hash, translations[index]]],
    )
    if (!isWhole) {
      entry.parts = [...new Map([...entry.parts, ...own])]
      return
    }
    // A plural's other forms may still need their pieces.
    entry.parts = isLong ? own : entry.parts.filter(([hash]) => !hashes.includes(hash) && message.plural)
    const finished = withReplacements(
      { ...(entry.raw ?? entry.text), [form.name]: template.compose(translations) },
      message.syntax,
      settings,
    )
    open.get(request)?.delete(form)
    // Until its last form is redone, a message stays due.
    const isRedone = open.get(request)?.size === 0 || entry.by === undefined
    const terms = termsFingerprint(valuesOf(message.forms).join('\n'), settings)
    setEngineForms(entry, isRedone ? { ...finished, by, draft: isDraft || undefined, terms } : finished)
  }

  job.onProgress(0)
  for (const assembly of assemblies)
    if (assembly.translations.every((text) => text !== undefined)) recordForm(assembly)
  const outcome = await translator.translate({
    ...input,
    onSummary(summary) {
      record.summary = summary
      return save()
    },
    async onTranslated(texts) {
      const changed = new Set<Assembly>()
      for (const [line, text] of texts) {
        const [assembly, index = 0] = origins.get(line) ?? []
        // The review's corrections have not been through this check.
        if (
          !assembly ||
          (assembly.translations[index] !== undefined && assembly.template.findFault(index, text))
        )
          continue
        assembly.translations[index] = text
        changed.add(assembly)
      }
      changed.forEach(recordForm)
      await save()
      job.onProgress(countDone())
    },
  })
  for (const line of outcome.refused.keys()) {
    const entry = origins.get(line)?.[0].request.match.entry
    if (entry) entry.refused = true
  }
  await save()
  const placeOf: SendResult['placeOf'] = (line, file) => {
    const message = origins.get(line)?.[0].request.match.message
    const supply = isDocument
      ? 'write that paragraph yourself in the studio'
      : `write ${JSON.stringify(showKey(message?.id ?? ''))} yourself in ${file}`
    return { text: stripTags(input.lines[line]?.text ?? ''), line: message?.line, supply }
  }
  return {
    ...outcome,
    noun: isDocument ? 'paragraph' : 'message',
    requested: plan.requests.length,
    translated: countDone(),
    placeOf,
  }
}
