// Puts a catalog's translations before a model, for `check --ai` and `revise`.
import { toTemplate } from '../../catalogs/syntax/template.ts'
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
  changes: { slot: PlannedMessage; form: string; before: string; after: string; why: string }[]
  unanswered: { line: number | undefined; why: string }[]
  error: CuesmithError | undefined
}

export async function reviewMessages(
  run: Run,
  model: Model,
  { source, file, locale: to, guide }: CatalogTarget,
  plan: CatalogPlan,
  instruction?: string,
): Promise<MessageReview> {
  const from = source.locale
  const items = plan.slots.flatMap((slot) =>
    slot.forms.flatMap((form) => {
      const { message, entry, shown } = slot
      const text = visibleForms(entry)[form.name]
      if (!text || message.isFixed || !shown) return []
      const template = toTemplate(text, plan.isDocument ? shown.syntax : message.syntax, { from: to })
      const originals = toTemplate(sourceTextFor(message, form, from), message.syntax, { from, to }).pieces
      const owner = { slot, form: form.name, text, template }
      return template.pieces.map((piece, index) => ({
        owner,
        index,
        pair: {
          source: (originals.length === template.pieces.length ? originals[index] : originals.at(-1))?.text,
          translation: piece.text,
        },
      }))
    }),
  )
  const onProgress = (done: number): void =>
    run.onProgress?.({ type: 'translate', file, locale: to, done, total: items.length })
  onProgress(0)
  const genre = plan.isDocument ? 'document' : 'messages'
  const revised = await revise(model, {
    genre,
    from,
    to,
    pairs: items.map(({ pair }) => pair),
    guidance: guide,
    brief: plan.record.brief,
    instruction,
    onProgress,
  })
  const proposed = revised.changes.flatMap(({ index, text, why }) => {
    const item = items[index]
    const fault = item?.owner.template.findFault(item.index, text)
    if (fault) revised.unanswered.set(index, fault)
    return item && !fault ? { ...item, text, why } : []
  })
  return {
    changes: [...groupBy(proposed, ({ owner }) => owner)].map(([{ slot, form, text, template }, own]) => ({
      slot,
      form,
      before: text,
      after: template.compose(
        template.pieces.map((_, index) => own.find((change) => change.index === index)?.text),
      ),
      why: own[0]?.why ?? '',
    })),
    unanswered: [...revised.unanswered].map(([index, why]) => ({
      line: items[index]?.owner.slot.shown?.line,
      why,
    })),
    error: revised.error,
  }
}
