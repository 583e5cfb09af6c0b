import { readFileSync } from 'node:fs'
import { Ajv2020 } from 'ajv/dist/2020.js'

let validate

/** Every envelope that a test reads must be one line, and fit the published schema. */
export function readEnvelope(stdout) {
  validate ??= new Ajv2020().compile(
    JSON.parse(readFileSync(new URL('../../dist/envelope.schema.json', import.meta.url), 'utf8')),
  )
  const envelope = JSON.parse(stdout)
  if (stdout.indexOf('\n') !== stdout.length - 1 || !validate(envelope))
    throw new Error(`Not a valid envelope: ${stdout}`)
  return envelope
}
