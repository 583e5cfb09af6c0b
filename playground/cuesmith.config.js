import { defineConfig } from 'cuesmith'

export default defineConfig(({ env }) => ({
  include: ['media'],
  locales: ['es'],
  engine: env.CUESMITH_MODEL
    ? {
        provider: env.CUESMITH_PROVIDER ?? 'openai',
        model: env.CUESMITH_MODEL,
        baseUrl: env.CUESMITH_BASE_URL,
      }
    : { provider: 'apertium' },
}))
