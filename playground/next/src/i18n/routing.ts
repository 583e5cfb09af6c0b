import { defineRouting } from 'next-intl/routing'

export const routing = defineRouting({
  locales: ['en', 'es', 'ar'],
  defaultLocale: 'en',
  pathnames: {
    '/': '/',
    '/videos/[slug]': { es: '/peliculas/[slug]', ar: '/أفلام/[slug]' },
    '/members': { es: '/socios', ar: '/الأعضاء' },
    '/members/[note]': { es: '/socios/[note]', ar: '/الأعضاء/[note]' },
    '/sign-in': { es: '/entrar', ar: '/دخول' },
  },
})

export const LANGUAGES = {
  en: { name: 'English', dir: 'ltr' },
  es: { name: 'Español', dir: 'ltr' },
  ar: { name: 'العربية', dir: 'rtl' },
} satisfies Record<(typeof routing.locales)[number], { name: string; dir: 'ltr' | 'rtl' }>
