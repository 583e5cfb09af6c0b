import { createInterface } from 'node:readline'
import { CuesmithError, messageOf } from '../../src/errors.ts'
import { printable } from './terminal.ts'

export interface Questions {
  /** Asks until `read` takes the answer. An empty one, or the end of the input, is `suggestion`. */
  ask<T>(question: string, suggestion: string, read: (answer: string) => T): Promise<T>
  close(): void
}

/** Takes every suggestion. */
export const NO_QUESTIONS: Questions = { ask: async (_, suggestion, read) => read(suggestion), close() {} }

/** Answers may also be piped in, a line each. */
export function openQuestions(signal: AbortSignal): Questions {
  const { stdin, stdout } = process
  const reader = createInterface({ input: stdin, output: stdout, signal })
  // While it reads a terminal, Ctrl-C is a key and no signal.
  reader.on('SIGINT', () => process.kill(process.pid, 'SIGINT'))
  const lines = reader[Symbol.asyncIterator]()
  let isOpen = true
  reader.once('close', () => (isOpen = false))

  async function ask<T>(question: string, suggestion: string, read: (answer: string) => T): Promise<T> {
    const prompt = `${question}${suggestion ? ` (${printable(suggestion)})` : ''} `
    if (isOpen) {
      reader.setPrompt(prompt)
      reader.prompt()
    } else stdout.write(prompt)
    const line = await lines.next()
    signal.throwIfAborted()
    if (!stdin.isTTY) stdout.write('\n')
    try {
      return read((!line.done && line.value.trim()) || suggestion)
    } catch (error) {
      if (line.done) throw new CuesmithError('E_ARGUMENT_PARSING', `${question} ${messageOf(error)}`)
      stdout.write(`  ${printable(messageOf(error))}\n`)
      return ask(question, suggestion, read)
    }
  }
  return { ask, close: () => reader.close() }
}
