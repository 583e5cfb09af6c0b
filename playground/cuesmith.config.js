import { existsSync } from 'node:fs'
import { defineConfig } from 'cuesmith'

// `npm start` installs the runtime only if it can get a model for it.
const hasRuntime = existsSync(new URL('node_modules/@huggingface/transformers', import.meta.url))

export default defineConfig(({ env }) => ({
  include: ['media'],
  locales: ['es'],
  catalogs: [{ source: 'messages/en.json', target: 'messages/[locale].json' }],
  engine: env.CUESMITH_MODEL
    ? {
        provider: env.CUESMITH_PROVIDER ?? 'openai',
        model: env.CUESMITH_MODEL,
        baseUrl: env.CUESMITH_BASE_URL,
      }
    : { provider: hasRuntime ? 'local' : 'apertium' },
}))
