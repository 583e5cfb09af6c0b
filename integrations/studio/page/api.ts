// The client for the studio's server.
import { useCallback, useEffect, useRef, useState } from 'preact/hooks'
import type { Problem } from '../protocol.ts'

/** The default interval between polls. */
export const POLL_MS = 1000

class ApiError extends Error implements Problem {
  readonly hint: string | undefined
  readonly status: number

  constructor({ message, hint }: Problem, status = 0) {
    super(message)
    this.hint = hint
    this.status = status
  }
}

export const problemOf = (error: unknown): ApiError =>
  error instanceof ApiError ? error : new ApiError({ message: String(error) })

export function apiUrl(name: string, query: Record<string, string> = {}): string {
  return `api/${name}?${new URLSearchParams(query)}`
}

async function send(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new ApiError({
      message: 'The studio is not running.',
      hint: 'Start it again, and this page goes on.',
    })
  })
  if (response.ok || response.status === 304) return response
  const problem = (await response.json().catch(() => ({ message: response.statusText }))) as Problem
  throw new ApiError(problem, response.status)
}

export async function get<T>(url: string): Promise<T> {
  return (await send(url, {})).json() as Promise<T>
}

export async function post<T = null>(url: string, body: object = {}): Promise<T> {
  return (
    await send(url, { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) })
  ).json() as Promise<T>
}

export interface Live<T> {
  /** The last response. It is kept while there is an error. */
  data?: T
  error?: ApiError
  /** Fetches immediately, and returns the response. */
  refresh: () => Promise<T | undefined>
}

/**
 * Polls `url` while the page is visible. Unlike a file watcher with an event stream, polling cannot miss a
 * change, and does not tie up one of the six connections that a browser allows.
 */
export function useLive<T>(
  url: string,
  intervalMs: (data: T | undefined) => number = () => POLL_MS,
): Live<T> {
  const [state, setState] = useState<{ url?: string; data?: T; error?: ApiError }>({})
  const refreshRef = useRef<Live<T>['refresh']>(async () => undefined)
  const intervalRef = useRef(intervalMs)
  intervalRef.current = intervalMs

  useEffect(() => {
    let etag = ''
    let isClosed = false
    let hadError = false
    let data: T | undefined
    let timer: number | undefined
    let queue: Promise<T | undefined> = Promise.resolve(undefined)
    async function poll(): Promise<T | undefined> {
      clearTimeout(timer)
      try {
        const response = await send(url, { headers: { 'If-None-Match': etag } })
        if (response.ok) {
          data = (await response.json()) as T
          etag = response.headers.get('ETag') ?? ''
        }
        if (!isClosed && (response.ok || hadError)) setState({ url, data })
        hadError = false
      } catch (error) {
        hadError = true
        if (!isClosed) setState({ url, data, error: problemOf(error) })
      }
      if (!isClosed) timer = window.setTimeout(pollIfVisible, intervalRef.current(data))
      return data
    }
    // One request at a time, so that an older response never overwrites a newer one.
    const refresh = (): Promise<T | undefined> => (queue = queue.then(poll))
    const pollIfVisible = (): void => void (document.hidden || refresh())
    refreshRef.current = refresh
    void refresh()
    document.addEventListener('visibilitychange', pollIfVisible)
    return () => {
      isClosed = true
      clearTimeout(timer)
      document.removeEventListener('visibilitychange', pollIfVisible)
    }
  }, [url])

  const refresh = useCallback(() => refreshRef.current(), [])
  return state.url === url ? { ...state, refresh } : { refresh }
}
