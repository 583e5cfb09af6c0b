import { createDownloadLog, describeDownload, type Download, isDownloaded } from '../download-log.ts'

/** Work that ends sooner than this shows no progress. */
const FIRST_SHOWN_MS = 400
const REDRAW_MS = 100
/** Without a terminal, a plain line is written this often, so that a log shows that the work goes on. */
const LOG_LINE_MS = 5000
/** A download that has failed sends no last event. After this long without one, other work is shown again. */
const DOWNLOAD_IDLE_MS = 2000
const BAR_CELLS = 24
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'

export interface ProgressBar {
  /** Without a total, it shows a spinner and no bar. */
  update(label: string, done?: number, total?: number): void
  /** Progress within one item. It is ignored once `update` has been called, so that a batch's count stays. */
  detail(label: string, done: number, total: number): void
  /** Shown in place of the other work, which is waiting for it. */
  download(event: Download): void
  /** Erases the bar before a line of output. The next redraw brings it back. */
  clear(): void
  stop(): void
}

export function formatDuration(ms: number): string {
  const seconds = Math.ceil(ms / 1000)
  return seconds < 60
    ? `${seconds}s`
    : `${Math.floor(seconds / 60)}m ${String(seconds % 60).padStart(2, '0')}s`
}

const withoutControls = (text: string): string => text.replace(/\p{Cc}/gu, '')

/** Draws a bar on a terminal, and plain lines on another stream. Without a stream it is silent. */
export function createProgressBar(stream: NodeJS.WriteStream | undefined): ProgressBar {
  const isLive = stream?.isTTY === true && process.env.TERM !== 'dumb'
  let state = { label: '', done: 0, total: 0 }
  let startedAt = 0
  let timer: NodeJS.Timeout | undefined
  let isDrawn = false
  let isCounting = false
  const downloads = new Map<string, { event: Download; startedAt: number; seenAt: number }>()
  const logDownload = createDownloadLog(
    (line) => {
      clear()
      stream?.write(`${withoutControls(line)}\n`)
    },
    { showsParts: !isLive },
  )

  function draw(): void {
    const [download] = downloads.values()
    // A log gets its lines about a download from `logDownload`, which writes only a few.
    if (download && !isLive) return
    if (!download && state.label === '') return clear()
    const { event } = download ?? {}
    const { done, total } = event ? { done: event.doneBytes, total: event.totalBytes } : state
    const elapsedMs = Date.now() - (download?.startedAt ?? startedAt)
    if (elapsedMs < FIRST_SHOWN_MS) return
    const eta = done > 0 && done < total ? `, ETA ${formatDuration((elapsedMs * (total - done)) / done)}` : ''
    const counted = `${total > 0 ? `${done}/${total} ` : ''}${state.label}`
    const text = `${withoutControls(event ? describeDownload(event) : counted)}${eta}`
    if (!isLive) return void stream?.write(`${text}\n`)
    const filled = Math.round((BAR_CELLS * done) / total)
    const bar = total > 0 ? `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ` : ''
    // With wrapping off, a line wider than the window is cut instead of scrolling.
    stream?.write(
      `\r\x1b[?7l${SPINNER[Math.floor(elapsedMs / REDRAW_MS) % SPINNER.length]} ${bar}${text}\x1b[K\x1b[?7h`,
    )
    isDrawn = true
  }

  function clear(): void {
    if (isDrawn) stream?.write('\r\x1b[K')
    isDrawn = false
  }

  function start(): void {
    if (timer || !stream) return
    startedAt = Date.now()
    timer = setInterval(draw, isLive ? REDRAW_MS : LOG_LINE_MS).unref()
  }

  function show(label: string, done: number, total: number): void {
    state = { label, done: Math.min(done, total), total }
    for (const [model, { seenAt }] of downloads)
      if (Date.now() - seenAt > DOWNLOAD_IDLE_MS) downloads.delete(model)
    start()
  }

  return {
    clear,
    update(label, done = 0, total = 0) {
      isCounting = true
      show(label, done, total)
    },
    detail(label, done, total) {
      if (!isCounting) show(label, done, total)
    },
    download(event) {
      logDownload(event)
      start()
      const now = Date.now()
      const since = downloads.get(event.model)?.startedAt ?? now
      if (!isDownloaded(event))
        return void downloads.set(event.model, { event, startedAt: since, seenAt: now })
      downloads.delete(event.model)
      // The wait says nothing about how fast the rest will go.
      startedAt = Math.min(now, startedAt + now - since)
    },
    stop() {
      downloads.clear()
      clearInterval(timer)
      timer = undefined
      clear()
    },
  }
}
