// Writes the JSON Schema of the command line's envelopes into dist.
import { writeFileSync } from 'node:fs'
import { createJiti } from 'jiti'
import { z } from 'zod'

const { envelopeSchema } = await createJiti(import.meta.url).import('../integrations/cli/envelope-schema.ts')
// As input, objects may have more fields than are listed, and a later minor version may add some.
const schema = { ...z.toJSONSchema(envelopeSchema, { io: 'input' }), title: 'cuesmith envelope' }
writeFileSync('dist/envelope.schema.json', `${JSON.stringify(schema, undefined, 2)}\n`)
