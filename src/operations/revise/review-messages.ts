// Asks a model to review a catalog's translations, for `check --ai` and `revise`.
import { type Template, toTemplate } from '../../catalogs/syntax/template.ts'
import type { CuesmithError } from '../../errors.ts'
import type { CatalogTarget } from '../../pipeline/execute/catalog-adapter.ts'
import type { Run } from '../../pipeline/run.ts'
import { visibleForms } from '../../plan/messages/entries.ts'
import type { CatalogPlan, PlannedMessage } from '../../plan/messages/plan-catalog.ts'
import { sourceTextFor } from '../../plan/messages/wanted-forms.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { revise } from '../../translate/revise.ts'

export interface MessageReview {
  changes: { match: PlannedMessage; form: string; before: string; after: string; why: string }[]
  /** The pieces that got no usable reply. */
  unanswered: { line: number | undefined; why: string }[]
  error: CuesmithError | undefined
}

/** One plural form of one message. */
interface TranslatedForm {
  match: PlannedMessage
  form: string
  text: string
  template: Template
}

/** What the model reviews: one of the texts that a form's template splits it into. */
interface ReviewPiece {
  parent: TranslatedForm
  /** Among the template's pieces. */
  index: number
  pair: { source: string | undefined; translation: string }
}

function listPieces(plan: CatalogPlan, from: string, to: string): ReviewPiece[] {
  return plan.matches.flatMap((match) =>
    match.forms.flatMap((form) => {
      const { message, entry, shown } = match
      const text = visibleForms(entry)[form.name]
      if (!text || message.isUntranslatable || !shown) return []
      const template = toTemplate(text, plan.isDocument ? shown.syntax : message.syntax, { from: to })
      const sources = toTemplate(sourceTextFor(message, form, from), message.syntax, { from, to }).pieces
      const parent = { match, form: form.name, text, template }
      // If the translation has a different number of pieces, each is shown with the source's last.
      const isAligned = sources.length === template.pieces.length
      return template.pieces.map((piece, index) => ({
        parent,
        index,
        pair: { source: sources.at(isAligned ? index : -1)?.text, translation: piece.text },
      }))
    }),
  )
}

/** Puts the revised pieces of each form back together. */
function composeChanges(revised: (ReviewPiece & { text: string; why: string })[]): MessageReview['changes'] {
  return [...groupBy(revised, ({ parent }) => parent)].map(([{ match, form, text, template }, pieces]) => ({
    match,
    form,
    before: text,
    after: template.compose(
      template.pieces.map((_, index) => pieces.find((piece) => piece.index === index)?.text),
    ),
    why: pieces[0]?.why ?? '',
  }))
}

/** Without an `instruction`, the model looks for mistakes. */
export async function reviewMessages(
  run: Run,
  model: Model,
  { source, file, locale: to, settings }: CatalogTarget,
  plan: CatalogPlan,
  instruction?: string,
): Promise<MessageReview> {
  const from = source.locale
  const pieces = listPieces(plan, from, to)
  const onProgress = (done: number): void =>
    run.onProgress?.({ type: 'translate', file, locale: to, done, total: pieces.length })
  onProgress(0)
  const { changes, unanswered, error } = await revise(model, {
    genre: plan.isDocument ? 'document' : 'messages',
    from,
    to,
    pairs: pieces.map(({ pair }) => pair),
    guidance: settings,
    summary: plan.record.summary,
    instruction,
    onProgress,
  })
  const accepted = changes.flatMap(({ index, text, why }) => {
    const piece = pieces[index]
    // A reply that breaks the message's syntax counts as no reply.
    const fault = piece?.parent.template.findFault(piece.index, text)
    if (fault) unanswered.set(index, fault)
    return piece && !fault ? { ...piece, text, why } : []
  })
  return {
    changes: composeChanges(accepted),
    unanswered: [...unanswered].map(([index, why]) => ({
      line: pieces[index]?.parent.match.shown?.line,
      why,
    })),
    error,
  }
}
