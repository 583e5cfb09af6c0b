// Asks a model for keys that say what a message is for.
import { z } from 'zod'
import { inChunks } from '../text/chunks.ts'
import type { Model } from '../translate/engine.ts'
import { askJson, numbered } from '../translate/passes/ask-json.ts'

const MESSAGES_PER_REQUEST = 50
const REPLY_TOKENS_PER_KEY = 12
/** A key is written into the user's code, so only a short identifier is accepted. */
const SAFE_KEY = /^[a-z][a-zA-Z\d]{0,39}$/
const TASK = `Name the keys of an app's messages. A key is in English and camelCase, has one to four words, and says what the message is for within its component.
Reply with JSON alone: {"keys":{"1":"submitButton"}}`
const answer = z.object({ keys: z.record(z.string(), z.unknown()) })

/** Returns a key for each message, or undefined where the reply had no safe one. `problem` then says why. */
export async function suggestKeys(
  model: Model,
  messages: { component: string; text: string }[],
): Promise<{ keys: (string | undefined)[]; problem?: string }> {
  const replies = await Promise.all(
    inChunks(messages, MESSAGES_PER_REQUEST).map(async (chunk) => {
      const { value, problem } = await askJson(model, {
        task: TASK,
        data: numbered(chunk),
        answer,
        replyTokens: REPLY_TOKENS_PER_KEY * chunk.length,
      })
      const keys = chunk.map((_, index) => {
        const key = value?.keys[index + 1]
        return typeof key === 'string' && SAFE_KEY.test(key) ? key : undefined
      })
      return {
        keys,
        problem: problem ?? (keys.includes(undefined) ? 'the reply had no usable key for them' : undefined),
      }
    }),
  )
  return {
    keys: replies.flatMap(({ keys }) => keys),
    problem: replies.find(({ problem }) => problem)?.problem,
  }
}
