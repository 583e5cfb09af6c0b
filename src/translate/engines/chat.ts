// Asks a chat model, and turns its reply into content or a problem.
import type { Completion, Message } from '../engine.ts'
import { writeLines } from '../wire.ts'
import { createFieldSet, type Fields, limitOf } from './chat-fields.ts'
import { createPost } from './chat-post.ts'
import { type ClientOptions, createClient } from './client.ts'
import { type Answer, diagnose, isFailure, type Tokens } from './diagnose.ts'
import type { Endpoint } from './endpoint.ts'
import { quoteDetail } from './provider-errors.ts'

interface ChatOptions extends ClientOptions {
  /** Called for each request that is answered, even if the answer is unusable. */
  onAnswer(tokens: Tokens | undefined): void
}

/**
 * `ownFields` are sent with this request only. An endpoint's field of the same name wins, but of two limits on
 * the reply's length the smaller does.
 */
export type Chat = (messages: Message[], ownFields?: Fields) => Promise<Completion>

/** A last message with no `id|text` lines counts as one text. */
const countTexts = (messages: Message[]): number => messages.at(-1)?.content.match(/^\d+\|/gm)?.length ?? 1

const toProbe = (text: string): Message[] => [
  { role: 'system', content: 'Repeat the next message.' },
  { role: 'user', content: writeLines([text]) },
]

/** The advice depends on the limit that ended the reply, since `maxTokens` cannot raise a request's own. */
function describeReasoningProblem({ fields, thinkingOff }: Endpoint, sent: Fields): string {
  const limit = limitOf(sent)
  const remedies = [
    thinkingOff && `set engine.extraBody to ${thinkingOff}`,
    limit === Infinity && 'give the model more context',
    limit < Infinity && limit === limitOf(fields) && 'raise engine.maxTokens',
  ].filter(Boolean)
  const advice = [...remedies, 'use a model that does not think'].join(', or ')
  return `the model's reasoning used up the room for its reply (${advice})`
}

export function createChat(endpoint: Endpoint, options: ChatOptions): Chat {
  const post = createPost(endpoint)
  const client = createClient(endpoint, options)
  const fields = createFieldSet(endpoint.fields)

  /** Sends the messages again for as long as the provider objects to one of the optional fields. */
  async function send(messages: Message[], ownFields: Fields): Promise<{ answer: Answer; sent: Fields }> {
    let sent: Fields = {}
    const { answer, body } = await client.request<{ answer: Answer; body: string }>(
      (limits) => {
        sent = fields.resolve(ownFields)
        return post({ ...sent, model: endpoint.model, messages }, limits)
      },
      (reply) => {
        const diagnosis = diagnose(reply)
        const { tokens, kind } = diagnosis
        if (tokens || (kind !== 'invalid' && !isFailure(diagnosis))) {
          client.noteAnswer()
          options.onAnswer(tokens)
        }
        return isFailure(diagnosis) ? diagnosis : { result: { answer: diagnosis, body: reply.body } }
      },
    )
    const isWorthRetrying = answer.kind === 'invalid' && fields.dropRejected(sent, body)
    return isWorthRetrying ? send(messages, ownFields) : { answer, sent }
  }

  return async (messages, ownFields = {}) => {
    const { answer, sent } = await send(messages, ownFields)
    if (answer.kind === 'content') return { content: answer.content }
    if (answer.kind === 'only-reasoning')
      return { problem: describeReasoningProblem(endpoint, sent), wasReasoning: true }
    const detail = quoteDetail(endpoint, answer.detail)
    if (answer.kind === 'cut-off') return { problem: `the reply ended early (${detail})` }
    if (answer.kind === 'declined')
      return { problem: `the request was refused (${detail})`, isDeclined: true }
    return client.toProblem({
      reason: answer.detail,
      textCount: countTexts(messages),
      isRejected: async (text) => (await send(toProbe(text), ownFields)).answer.kind === 'invalid',
    })
  }
}
