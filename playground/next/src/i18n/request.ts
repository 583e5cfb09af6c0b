import { hasLocale } from 'next-intl'
import { getRequestConfig } from 'next-intl/server'
import { notFound } from 'next/navigation'
import * as rootParams from 'next/root-params'
import { routing } from './routing'

export default getRequestConfig(async (request) => {
  // Unlike a header, the path's segment is known at build time, so pages can be static.
  const locale = request.locale ?? (await rootParams.locale())
  if (!hasLocale(routing.locales, locale)) notFound()
  return {
    locale,
    messages: (await import(`../../messages/${locale}.json`)).default,
    // The browser hydrates with these two, not with its own zone and clock.
    timeZone: 'Europe/Paris',
    now: new Date(),
  }
})
