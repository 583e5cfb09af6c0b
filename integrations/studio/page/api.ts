// Talking to the studio's server.
import { useCallback, useEffect, useRef, useState } from 'preact/hooks'
import type { Problem } from '../protocol.ts'

export class ApiError extends Error implements Problem {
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
  /** The last answer, which stays while there is an error. */
  data?: T
  error?: ApiError
  /** Asks now, and gives the answer. */
  refresh: () => Promise<T | undefined>
}

/**
 * Asks for `url` while the page is in view. Unlike a watcher and a stream of events, this cannot miss a
 * change, and holds none of the six connections that a browser allows.
 */
export function useLive<T>(url: string, pauseMs: (data: T | undefined) => number = () => 1000): Live<T> {
  const [state, setState] = useState<{ url?: string; data?: T; error?: ApiError }>({})
  const asking = useRef<Live<T>['refresh']>(async () => undefined)
  const pausing = useRef(pauseMs)
  pausing.current = pauseMs

  useEffect(() => {
    let [tag, isClosed, hadError] = ['', false, false]
    let data: T | undefined
    let timer: number | undefined
    let queue: Promise<T | undefined> = Promise.resolve(undefined)
    async function ask(): Promise<T | undefined> {
      clearTimeout(timer)
      try {
        const response = await send(url, { headers: { 'If-None-Match': tag } })
        if (response.ok) [data, tag] = [(await response.json()) as T, response.headers.get('ETag') ?? '']
        if (!isClosed && (response.ok || hadError)) setState({ url, data })
        hadError = false
      } catch (error) {
        hadError = true
        if (!isClosed) setState({ url, data, error: problemOf(error) })
      }
      if (!isClosed) timer = window.setTimeout(askIfSeen, pausing.current(data))
      return data
    }
    // One at a time, so that an older answer never follows a newer one.
    const refresh = (): Promise<T | undefined> => (queue = queue.then(ask))
    const askIfSeen = (): void => void (document.hidden || refresh())
    asking.current = refresh
    void refresh()
    document.addEventListener('visibilitychange', askIfSeen)
    return () => {
      isClosed = true
      clearTimeout(timer)
      document.removeEventListener('visibilitychange', askIfSeen)
    }
  }, [url])

  const refresh = useCallback(() => asking.current(), [])
  return state.url === url ? { ...state, refresh } : { refresh }
}
