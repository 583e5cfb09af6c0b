// Matches the paragraphs of a translated document with its source's, after a person may have edited it. A
// paragraph's lead is what stands before it and is not translated, such as code and the marks of a list.
import { canonicalInline, canonicalLead } from '../../catalogs/formats/markdown-canonical.ts'
import { type Catalog, type Message, SINGLE } from '../../catalogs/model.ts'
import { createWarning, type Warning } from '../../errors.ts'
import type { MessageEntry, MessageTranslation } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { count, quote } from '../../text/words.ts'
import { fillGaps } from '../align.ts'
import { pushUnique } from '../policy.ts'
import { type MatchedMessage, setEditedForm, valuesOf, visibleForms } from './entries.ts'
import { pairEqual, pairReworded } from './match-entries.ts'
import { findOldParagraphs } from './old-paragraphs.ts'

const textOf = ({ forms }: Message): string => forms[SINGLE] ?? ''
const wordsOf = (translation: MessageTranslation | undefined): string[] => [
  ...valuesOf(translation?.edit),
  ...valuesOf(translation?.text),
]

const hashOf = (text: string): string => fingerprint(canonicalInline(text))

/** `aliases` maps the hash of each paragraph as it is written to that of its canonical form. */
function hashesOf(entry: MessageEntry, aliases: Map<string, string>, reused?: MessageTranslation): string[] {
  return [
    ...[...wordsOf(entry), ...wordsOf(reused), ...entry.replaced].filter(Boolean).map(hashOf),
    ...entry.wrote.map((hash) => aliases.get(hash) ?? hash),
  ]
}

/** The marks of headings, lists and tables, without code and other words. */
const structureOf = ({ lead = '' }: Message): string =>
  lead
    .slice(lead.lastIndexOf('\n') + 1)
    .replace(/[*+-]/g, '-')
    .replace(/\d+/g, '1')
    .replace(/[^#>|1-]/g, '')

interface PairedBlocks {
  pairs: Map<MatchedMessage | undefined, Message>
  /** The paragraphs whose source is gone. */
  dropped: Set<Message | undefined>
  /** Those of them that a person has corrected, with their entries. */
  outdated: Map<Message, MessageEntry>
}

/** Finds each message's paragraph in the file. Returns undefined if the record knows none, and the structures differ. */
function pairBlocks(
  matches: MatchedMessage[],
  gone: MessageEntry[],
  blocks: Message[],
): PairedBlocks | undefined {
  const hashes = blocks.map((block) => hashOf(textOf(block)))
  const aliases = new Map(blocks.map((block, index) => [fingerprint(textOf(block)), hashes[index] ?? '']))
  const present = new Set(hashes)
  const labels = matches.map(
    ({ entry, reused, message }, index) =>
      (textOf(message) === ''
        ? fingerprint('')
        : hashesOf(entry, aliases, reused).find((hash) => present.has(hash))) ?? `none ${index}`,
  )
  const equal = pairEqual(labels, hashes)
  const isAlike =
    blocks.length === matches.length &&
    blocks.every((block, index) => structureOf(block) === structureOf(matches[index]?.message ?? block))
  const isKnown =
    matches.some(({ entry }) => entry.by !== undefined && !entry.unwritten) ||
    gone.length > 0 ||
    equal.length > 1
  if (!isKnown && !isAlike) return undefined

  const pairs = new Map<MatchedMessage | undefined, Message>()
  const taken = new Set<Message | undefined>()
  const join = (match: MatchedMessage | undefined, block: Message | undefined): void => {
    if (!match || !block) return
    pairs.set(match, block)
    taken.add(block)
  }
  for (const [from, to] of equal) join(matches[from], blocks[to])
  const free = groupBy(
    blocks.filter((block) => !taken.has(block)),
    (block) => hashOf(textOf(block)),
  )
  matches.forEach((match, index) => pairs.has(match) || join(match, free.get(labels[index] ?? '')?.shift()))
  const dropped = new Set<Message | undefined>()
  const unshown = gone.filter((entry) => {
    const block = hashesOf(entry, aliases)
      .map((hash) => free.get(hash)?.shift())
      .find(Boolean)
    dropped.add(block)
    return !block
  })
  // A paragraph that a person added earlier is no translation of one that the source has gained or lost since.
  const added = [...matches.map(({ entry }) => entry), ...gone].flatMap(({ ownLead }) => ownLead?.text ?? [])
  const isAddedText = (text = ''): boolean => text !== '' && added.some((lead) => lead.includes(text))
  const unknown = blocks.filter(
    (block) => !taken.has(block) && !dropped.has(block) && !isAddedText(textOf(block)),
  )
  const unpaired = new Map(matches.flatMap((match) => (pairs.has(match) ? [] : [[match.entry, match]])))
  const outdated = new Map<Message, MessageEntry>()
  const texts = new Map(unknown.map((block) => [block, textOf(block)]))
  for (const [block, entry] of findOldParagraphs(texts, [...unpaired.keys(), ...unshown])) {
    join(unpaired.get(entry), block)
    if (!entry.removed) continue
    dropped.add(block)
    outdated.set(block, entry)
  }

  const before = matches.map(({ entry }) => visibleForms(entry)[SINGLE] ?? '')
  const after = blocks.map(textOf)
  fillGaps(equal, [matches.length, blocks.length], (gap) => {
    const open = gap.before.filter(
      (index) => !pairs.has(matches[index]) && matches[index]?.entry.edit?.[SINGLE] !== '',
    )
    const hasNew = open.some((index) => before[index] === '' || matches[index]?.entry.unwritten)
    const fresh = gap.after.filter(
      (index) =>
        !taken.has(blocks[index]) && !dropped.has(blocks[index]) && !(hasNew && isAddedText(after[index])),
    )
    const expected = open.length === fresh.length ? open : open.filter((index) => before[index] !== '')
    for (const [from, to] of pairReworded(expected, fresh, before, after)) join(matches[from], blocks[to])
    return []
  })
  return { pairs, dropped, outdated }
}

const isSameLead = (lead: string, other = ''): boolean => canonicalLead(lead) === canonicalLead(other)

/** Records a lead that differs from the source's as a person's edit. */
function detectLeadEdit({ entry, message }: MatchedMessage, lead: string): void {
  const hash = fingerprint(lead)
  const { ownLead } = entry
  if (lead === ownLead?.text || (entry.unwritten && entry.replaced.includes(lead))) return
  // A formatter has laid the person's version out anew.
  if (ownLead && lead !== message.lead && isSameLead(lead, ownLead.text) && !isSameLead(lead, message.lead)) {
    entry.ownLead = { ...ownLead, text: lead }
    return
  }
  const isOurs = hash === entry.lead || lead === message.lead || entry.wrote.includes(hash)
  if (ownLead?.text.trim() && !isSameLead(ownLead.text, ownLead.source))
    pushUnique(entry.replaced, ownLead.text)
  entry.ownLead = isOurs ? undefined : { source: message.lead ?? '', text: lead }
  // Changed in both files at once, it is taken to be for the source as it is now.
  if (!isOurs) entry.lead = fingerprint(message.lead ?? '')
}

/** Sets each message's `shown`, and records what a person added or removed. Returns undefined for a person's own file. */
export function matchDocument(
  matches: MatchedMessage[],
  entries: MessageEntry[],
  target: Catalog,
  file: string,
): Warning[] | undefined {
  const paired = pairBlocks(
    matches,
    entries.filter(({ removed }) => removed),
    target.messages,
  )
  if (!paired) return undefined
  const matchOf = new Map([...paired.pairs].map(([match, block]) => [block, match]))
  const absent = matches.filter(
    (match) => !paired.pairs.has(match) && !match.entry.unwritten && visibleForms(match.entry)[SINGLE],
  )
  // A file without most of its paragraphs was cut off.
  const isFragment = absent.length > matches.length / 2
  let lead = ''
  for (const block of target.messages.filter((other) => !paired.dropped.has(other))) {
    const match = matchOf.get(block)
    lead += block.lead
    if (!match) lead += textOf(block)
    else {
      match.shown = block
      if (!isFragment) detectLeadEdit(match, lead)
      lead = ''
    }
  }
  const removed = absent.filter(({ entry }) => !isFragment && !entry.added)
  for (const { entry, message } of removed) {
    setEditedForm(entry, SINGLE, '')
    // What is left of its lead now stands before the next paragraph.
    entry.ownLead = { source: message.lead ?? '', text: '' }
  }
  const restored = absent.length - removed.length
  const warnings = [...paired.outdated].map(([block, entry]) => {
    setEditedForm(entry, SINGLE, textOf(block))
    const message = `Leaving out ${quote(textOf(block))}, whose source is gone. The record keeps your words.`
    return createWarning('W_OLD_TEXT', message, { file, line: block.line })
  })
  if (removed.length > 0)
    warnings.push(
      createWarning('W_PARAGRAPH_REMOVED', `Keeping your removal of ${count(removed.length, 'paragraph')}.`, {
        file,
      }),
    )
  if (restored > 0) {
    const message = `Putting back ${count(restored, 'paragraph')} that the file lacks. To leave one out, empty it in the studio.`
    warnings.push(createWarning('W_PARAGRAPH_RESTORED', message, { file }))
  }
  return warnings
}

/** Applies a change of the source's lead to a person's version of it. Returns undefined if the two conflict. */
function mergeLead({ source, text }: NonNullable<MessageEntry['ownLead']>, lead: string): string | undefined {
  if (source.trim() !== '' && isSameLead(source, lead)) return text
  if (source.trim() === '') return lead.trim() === '' ? text : text.trimEnd() + lead
  return text.includes(source) ? text.replace(source, () => lead) : undefined
}

/** If the source's lead has changed, a person's version is merged with it, or else flagged. */
export function applyLeadChange({ entry, message: { lead = '' } }: MatchedMessage): void {
  const { ownLead } = entry
  if (fingerprint(lead) === entry.lead) return
  pushUnique(entry.wrote, entry.lead)
  entry.lead = fingerprint(lead)
  entry.unwritten = true
  if (!ownLead) return
  const { text } = ownLead
  // A version that differs only in layout, such as the padding of a table, has nothing of a person's.
  const isLayout = text !== '' && isSameLead(text, ownLead.source)
  const merged = isLayout ? undefined : mergeLead(ownLead, lead)
  pushUnique(entry.replaced, text)
  entry.ownLead = merged === undefined ? undefined : { source: lead, text: merged }
  if (merged === undefined && !isLayout) entry.review = text.trim()
}

/** Of a paragraph that is left out, the code before it stays, and the mark of its heading or list goes. */
export function renderDocument(matches: MatchedMessage[]): string {
  return matches
    .map(({ entry, message }) => {
      const lead = entry.ownLead?.text ?? message.lead ?? ''
      return entry.edit?.[SINGLE] === ''
        ? (entry.ownLead?.text ??
            (lead.trim().includes('\n') ? lead.slice(0, lead.lastIndexOf('\n')).trimEnd() : ''))
        : lead + (visibleForms(entry)[SINGLE] ?? '')
    })
    .join('')
}
