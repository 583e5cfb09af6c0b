import { createInterface } from 'node:readline'
import { CuesmithError, messageOf } from '../../src/errors.ts'
import { printable } from './terminal.ts'

export interface Questions {
  /** Asks again while `parse` throws. An empty answer, or the end of the input, means `suggestion`. */
  ask<T>(question: string, suggestion: string, parse: (answer: string) => T): Promise<T>
  close(): void
}

/** Asks nothing, and answers every question with its suggestion. */
export const NO_QUESTIONS: Questions = { ask: async (_, suggestion, parse) => parse(suggestion), close() {} }

/** Answers may also be piped in, a line each. */
export function openQuestions(signal: AbortSignal): Questions {
  const { stdin, stdout } = process
  const reader = createInterface({ input: stdin, output: stdout, signal })
  // readline takes Ctrl-C as a key press, so the signal has to be raised here.
  reader.on('SIGINT', () => process.kill(process.pid, 'SIGINT'))
  const lines = reader[Symbol.asyncIterator]()
  let isOpen = true
  reader.once('close', () => (isOpen = false))

  async function ask<T>(question: string, suggestion: string, parse: (answer: string) => T): Promise<T> {
    const prompt = `${question}${suggestion ? ` (${printable(suggestion)})` : ''} `
    if (isOpen) {
      reader.setPrompt(prompt)
      reader.prompt()
    } else stdout.write(prompt)
    const line = await lines.next()
    signal.throwIfAborted()
    if (!stdin.isTTY) stdout.write('\n')
    try {
      return parse((!line.done && line.value.trim()) || suggestion)
    } catch (error) {
      if (line.done) throw new CuesmithError('E_ARGUMENT_PARSING', `${question} ${messageOf(error)}`)
      stdout.write(`  ${printable(messageOf(error))}\n`)
      return ask(question, suggestion, parse)
    }
  }
  return { ask, close: () => reader.close() }
}
