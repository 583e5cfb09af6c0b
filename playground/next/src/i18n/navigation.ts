import { createNavigation } from 'next-intl/navigation'
import { routing } from './routing'

export const { Link, getPathname, redirect } = createNavigation(routing)

/** A page by its internal path, whatever the language. */
export type Route = Exclude<Parameters<typeof getPathname>[0]['href'], string>
