import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Link, type Route } from '@/i18n/navigation'
import { LanguageSwitcher } from './language-switcher'

export function Frame({ route, children }: { route: Route; children: ReactNode }) {
  const t = useTranslations('site')
  return (
    <>
      <header>
        <Link className="brand" href="/">
          {t('name')}
        </Link>
        <nav className="sections">
          <Link href="/">{t('videos')}</Link>
          {/* The router cannot use a prefetch that the guard has redirected. */}
          <Link href="/members" prefetch={false}>
            {t('members')}
          </Link>
        </nav>
        <LanguageSwitcher route={route} />
      </header>
      <main>{children}</main>
      <footer>{t('footer')}</footer>
    </>
  )
}
