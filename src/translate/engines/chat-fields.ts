// The optional fields of chat requests. None works with every provider, so one that is rejected is given up.

export type Fields = Record<string, unknown>

interface FieldSet {
  /** The fields for one request. */
  resolve(ownFields: Fields): Fields
  /** Gives up those of the `sent` fields that an error names, and returns whether there were any. */
  dropRejected(sent: Fields, errorBody: string): boolean
}

const OLD_LIMIT = 'max_tokens'
const NEW_LIMIT = 'max_completion_tokens'
const LIMITS = [OLD_LIMIT, NEW_LIMIT]
/** Ollama has other names for `reasoning_effort` in its errors. */
const OBJECTION_TO_EFFORT =
  /invalid (?:think|reasoning) value|think value .* not supported|not support thinking/i

/** The limit on the reply's length, under either name. To llama.cpp, -1 means none. */
export function limitOf(fields: Fields): number {
  const limits = LIMITS.map((name) => fields[name])
  return Math.min(...limits.flatMap((limit) => (typeof limit === 'number' && limit > 0 ? limit : [])))
}

export function createFieldSet(endpointFields: Fields): FieldSet {
  const dropped = new Set<string>()
  let isLimitRenamed = false
  return {
    resolve(ownFields) {
      const fields = new Map(Object.entries({ ...ownFields, ...endpointFields }))
      const ownLimit = limitOf(ownFields)
      if (ownLimit < Infinity) {
        const limit = Math.min(ownLimit, limitOf(endpointFields))
        for (const name of LIMITS) if (fields.has(name)) fields.set(name, limit)
      }
      if (isLimitRenamed && fields.has(OLD_LIMIT)) fields.set(NEW_LIMIT, fields.get(OLD_LIMIT))
      return Object.fromEntries([...fields].filter(([name]) => !dropped.has(name)))
    },
    dropRejected(sent, errorBody) {
      // Match whole words, or "reasoning_effort" would match the field `reasoning`, and any text the field `n`.
      const words = new Set(errorBody.replace(/\\[nrt]/g, ' ').split(/\W+/))
      if (OBJECTION_TO_EFFORT.test(errorBody)) words.add('reasoning_effort')
      // An error that names both limits asks for the new one.
      if (OLD_LIMIT in sent && words.has(OLD_LIMIT) && words.delete(NEW_LIMIT)) isLimitRenamed = true
      const named = Object.keys(sent).filter((name) => words.has(name))
      for (const name of named) dropped.add(name)
      return named.length > 0
    },
  }
}
