// The current page, which is kept in the URL's hash.
import { useEffect, useState } from 'preact/hooks'

type Route = { page: 'sources' } | { page: 'files' } | { page: 'track'; source: string; locale: string }

export const trackHref = (source: string, locale = ''): string =>
  `#track?${new URLSearchParams({ source, locale })}`

function readRoute(): Route {
  const [page, search] = location.hash.slice(1).split('?')
  const query = new URLSearchParams(search)
  if (page === 'track') return { page, source: query.get('source') ?? '', locale: query.get('locale') ?? '' }
  return { page: page === 'files' ? page : 'sources' }
}

export function useRoute(): Route {
  const [route, setRoute] = useState(readRoute)
  useEffect(() => {
    const follow = (): void => setRoute(readRoute())
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [])
  return route
}
