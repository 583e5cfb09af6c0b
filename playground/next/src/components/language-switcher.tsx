'use client'

import { useLocale, useTranslations } from 'next-intl'
import { useSearchParams } from 'next/navigation'
import { Suspense } from 'react'
import { Link, type Route } from '@/i18n/navigation'
import { LANGUAGES, routing } from '@/i18n/routing'

function Links({ route }: { route: Route }) {
  const current = useLocale()
  return routing.locales.map((locale) => (
    <Link
      key={locale}
      href={route}
      locale={locale}
      lang={locale}
      prefetch={false}
      aria-current={locale === current}
    >
      {LANGUAGES[locale].name}
    </Link>
  ))
}

function LinksWithQuery({ route }: { route: Route }) {
  return <Links route={{ ...route, query: Object.fromEntries(useSearchParams()) }} />
}

/** Takes the route from its page: `usePathname` gives the internal path in a prerender, and the browser another. */
export function LanguageSwitcher({ route }: { route: Route }) {
  const t = useTranslations('site')
  return (
    <nav className="languages" aria-label={t('language')}>
      {/* A static page learns its query only in the browser. */}
      <Suspense fallback={<Links route={route} />}>
        <LinksWithQuery route={route} />
      </Suspense>
    </nav>
  )
}
