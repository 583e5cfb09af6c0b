import { defineConfig } from 'cuesmith'

export default defineConfig({
  include: ['media'],
  locales: ['es', 'ar'],
  // A model wrote the Arabic, and corrected Apertium's Spanish. Apertium has no Arabic, so a new message
  // must be written into the Arabic file too, unless a model is the engine.
  engine: { provider: 'apertium' },
  catalogs: [
    { source: 'messages/en.json', target: 'messages/[locale].json' },
    { source: 'content/members/en.json', target: 'content/members/[locale].json' },
  ],
  outDir: 'public/subtitles',
})
