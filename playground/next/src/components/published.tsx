'use client'

import { useFormatter, useNow, useTranslations } from 'next-intl'

// Versions of ICU disagree on the digits of Arabic, and the server's need not be the browser's.
const numberingSystem = 'latn'

export function Published({ date }: { date: Date }) {
  const t = useTranslations('video')
  const format = useFormatter()
  // It starts as the server's time, and follows the browser's clock only after hydration.
  const now = useNow({ updateInterval: 60_000 })
  return (
    <p className="facts">
      <time dateTime={date.toISOString()}>
        {t('published', { date: format.dateTime(date, { dateStyle: 'long', numberingSystem }) })}
      </time>
      <span>{format.relativeTime(date, { now, numberingSystem })}</span>
    </p>
  )
}
