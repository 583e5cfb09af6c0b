// Asks a model for keys that say what a message is for.
import { z } from 'zod'
import { inChunks } from '../text/chunks.ts'
import type { Model } from '../translate/engine.ts'
import { askJson, numbered } from '../translate/passes/ask-json.ts'

const AT_ONCE = 50
const TASK = `Name the keys of an app's messages. A key is in English and camelCase, has one to four words, and says what the message is for within its component.
Reply with JSON alone: {"keys":{"1":"submitButton"}}`
const answer = z.object({ keys: z.record(z.string(), z.unknown()) })

/** A key for each message, or nothing where the reply had none that is safe to write into code. */
export async function askForKeys(
  model: Model,
  messages: { component: string; text: string }[],
): Promise<{ keys: (string | undefined)[]; problem?: string }> {
  const replies = await Promise.all(
    inChunks(messages, AT_ONCE).map(async (part) => {
      const { value, problem } = await askJson(model, {
        task: TASK,
        data: numbered(part),
        answer,
        replyTokens: 12 * part.length,
      })
      const keys = part.map((_, index) => {
        const key = value?.keys[index + 1]
        return typeof key === 'string' && /^[a-z][a-zA-Z\d]{0,39}$/.test(key) ? key : undefined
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
