import { defineConfig } from 'cuesmith'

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
    : { provider: 'apertium' },
}))
