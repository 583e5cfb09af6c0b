import './styles/index.css'
import { render, type VNode } from 'preact'
import { useLayoutEffect, useState } from 'preact/hooks'
import type { Status } from '../protocol.ts'
import { ActivityBar } from './activity-bar.tsx'
import { apiUrl, POLL_MS, useLive } from './api.ts'
import { FilesPage } from './files-page.tsx'
import { Badge, Notice } from './parts.tsx'
import { trackHref, useRoute } from './route.ts'
import { SourcesPage } from './sources-page.tsx'
import { useUnsavedTracks } from './track/corrections.ts'
import { TrackPage } from './track/track-page.tsx'

const THEME_STORAGE_KEY = 'cuesmith-theme'
/** The interval between polls while a job is running. */
const BUSY_POLL_MS = 300

function ThemeChoice(): VNode {
  const [theme, setTheme] = useState(() => localStorage.getItem(THEME_STORAGE_KEY) ?? 'light dark')
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme
    localStorage.setItem(THEME_STORAGE_KEY, theme)
  }, [theme])
  return (
    <select aria-label="Theme" value={theme} onChange={({ currentTarget }) => setTheme(currentTarget.value)}>
      <option value="light dark">System</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  )
}

function App(): VNode {
  const route = useRoute()
  const status = useLive<Status>(apiUrl('status'), (data) => (data?.progress ? BUSY_POLL_MS : POLL_MS))
  const { data, error } = status
  const unsaved = useUnsavedTracks().map((query) => ({
    source: query.get('source') ?? '',
    locale: query.get('locale') ?? '',
  }))
  useLayoutEffect(() => {
    document.title = [route.page === 'track' && route.source, data?.project, 'cuesmith studio']
      .filter(Boolean)
      .join(' · ')
  }, [route, data?.project])
  return (
    <>
      <header class="top">
        <a class="brand" href="#sources">
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <rect y="2" width="24" height="20" rx="5" />
            <path d="M5 13h8m3 0h3M5 17h3m3 0h8" />
          </svg>
          cuesmith
        </a>
        <nav aria-label="Views">
          <a href="#sources" aria-current={route.page !== 'files' && 'page'}>
            Project
          </a>
          <a href="#files" aria-current={route.page === 'files' && 'page'}>
            Drop files
          </a>
        </nav>
        {data?.isFrozen && <Badge tone="warn">Frozen: read only</Badge>}
        <span class="engine muted">{data && `Engine: ${data.engine ?? 'none'}`}</span>
        <ThemeChoice />
      </header>
      {error ? (
        <div class="outcome">
          <Notice problem={error} />
        </div>
      ) : (
        data && <ActivityBar status={data} />
      )}
      {unsaved.map(
        ({ source, locale }) =>
          !(route.page === 'track' && route.source === source && [locale, ''].includes(route.locale)) && (
            <div class="outcome" key={source + locale}>
              <Notice problem={{ message: `Some of your words for ${source} (${locale}) were not saved.` }}>
                <a class="button" href={trackHref(source, locale)}>
                  Show them
                </a>
              </Notice>
            </div>
          ),
      )}
      {route.page === 'sources' && <SourcesPage status={status} />}
      {route.page === 'files' && <FilesPage status={status} />}
      {route.page === 'track' && (
        <TrackPage key={`${route.source} ${route.locale}`} {...route} status={status} />
      )}
    </>
  )
}

render(<App />, document.body.appendChild(Object.assign(document.createElement('div'), { id: 'app' })))
