// Places a syntax error in `cuesmith.config.json`. `JSON.parse` gives a position for only some of them.
import { CuesmithError, messageOf } from '../../errors.ts'

/** Throws for the `cause` that `JSON.parse` gave. */
export async function rejectMalformedJson(text: string, file: string, cause: unknown): Promise<never> {
  const { parse, printParseErrorCode } = await import('jsonc-parser')
  const errors: Parameters<typeof parse>[1] = []
  parse(text, errors, { disallowComments: true })
  const [first] = errors
  const isComment = first !== undefined && printParseErrorCode(first.error) === 'InvalidCommentToken'
  const reason = isComment ? 'JSON has no comments.' : messageOf(cause)
  throw new CuesmithError('E_CONFIG', `The configuration cannot be loaded: ${reason}`, {
    file,
    line: text.slice(0, first?.offset).split(/\r\n?|\n/).length,
    hint: isComment ? 'Remove it, or use cuesmith.config.ts, which may have them.' : 'Correct that line.',
    cause,
  })
}
