// The engine for a model that only translates. It gets one text a request, in the template that it was
// trained on, and no instructions.
import { englishName } from '../../text/language.ts'
import { hasSameTags, stripTags } from '../../text/numbered-tags.ts'
import { findFaults } from '../checks/faults.ts'
import type { Batch, Completion, Engine, Reply } from '../engine.ts'
import { estimateMessages, sumUsage } from '../usage.ts'
import { readText } from '../wire.ts'
import { createAsk, type Request } from './ask.ts'
import { estimateTranslation, fits, limitsOf, TOO_LONG } from './limits.ts'
import type { EngineContext, ModelOptions } from './options.ts'
import { createPlainTextEngine } from './plain-text.ts'

type Languages = Pick<Batch, 'from' | 'to'>

/** A first line that ends in a colon, such as "Here is the translation:". */
const PREAMBLE = /^.*[:：]\** *\r?\n/

/** What stands between an echo of the source and its translation. */
const AFTER_ECHO = /^\s*(?:[-=]>|→|\n)/

/** Replaces in one pass, so that a text which itself says `{to}` or `$&` stays as it is. */
function fillTemplate(template: string, text: string, { from, to }: Languages): string {
  const values = new Map([
    ['{text}', text],
    ['{from}', from === 'und' ? 'the source language' : englishName(from)],
    ['{to}', englishName(to)],
    ['{fromCode}', from === 'und' ? 'auto' : from],
    ['{toCode}', to],
  ])
  return template.replace(/\{\w+\}/g, (name) => values.get(name) ?? name)
}

/** Removes what models write before a translation: the request or the source again, a preamble, a label. */
function skipLeadIn(reply: string, request: string, source: string, { from, to }: Languages): string {
  let rest = reply.trim()
  function skip(start = ''): void {
    const after = rest.slice(start.length).trim()
    if (rest.startsWith(start) && after !== '') rest = after
  }
  if (request !== source) skip(request.trim())
  skip(`${englishName(from)}: ${source}\n`)
  if (rest.startsWith(source)) skip(source + (AFTER_ECHO.exec(rest.slice(source.length))?.[0] ?? '\n'))
  if (!/[:：]\s*$/m.test(stripTags(source))) skip(PREAMBLE.exec(rest)?.[0])
  // A source that has a colon may itself begin with a language's name.
  if (!/[:：]/.test(source) && !rest.endsWith(source)) skip(`${englishName(to)}:`)
  return rest
}

/** Whether the text would pass the checks if it were not for its tags. */
function hasOnlyLostTags(source: string, text: string, languages: Languages): boolean {
  if (hasSameTags(source, text)) return false
  const plain = { sources: [stripTags(source)], texts: [stripTags(text)] }
  return findFaults({ ...languages, ...plain, method: 'chat' })[0] === undefined
}

export function createTemplateEngine(
  options: ModelOptions,
  template: string,
  context: EngineContext,
): Engine {
  const limits = limitsOf(options)
  const usage = sumUsage()
  const ask = createAsk(options, context, usage)
  // One text a batch, so that each has its own place in the run's concurrency and is saved as it arrives.
  const traits = { name: `${options.provider}/${options.model}`, batchUnits: 1, batchTokens: Infinity }

  const toRequest = (source: string, languages: Languages): Request => ({
    messages: [{ role: 'user', content: fillTemplate(template, source, languages) }],
    replyTokens: estimateTranslation(source, languages.to),
    to: languages.to,
  })

  async function translateText(source: string, languages: Languages): Promise<Completion> {
    const request = toRequest(source, languages)
    if (!fits(limits, estimateMessages(request.messages), request.replyTokens)) return TOO_LONG
    const { content, ...rest } = await ask(request)
    if (content === undefined) return rest
    const sent = fillTemplate(template, source, languages)
    return { content: readText(skipLeadIn(content, sent, source, languages), source) }
  }

  const withoutTags = createPlainTextEngine({
    ...traits,
    async translate(sentences, languages) {
      const texts: (string | undefined)[] = []
      for (const sentence of sentences) texts.push((await translateText(sentence, languages)).content)
      return texts
    },
  })

  return {
    ...traits,
    grade: 'final',
    method: 'chat',
    usage,
    measure(batch) {
      const { messages, replyTokens } = toRequest(batch.units[0]?.text ?? '', batch)
      const promptTokens = estimateMessages(messages)
      const size = { requests: 1, promptTokens, completionTokens: replyTokens }
      return { ...size, fits: fits(limits, promptTokens, replyTokens) }
    },
    async translate(batch): Promise<Reply> {
      const source = batch.units[0]?.text ?? ''
      const { content, ...rest } = await translateText(source, batch)
      if (content === undefined) return rest
      const { from, to } = batch
      return hasOnlyLostTags(source, content, { from, to })
        ? withoutTags.translate(batch)
        : { texts: [content] }
    },
  }
}
