// The words for a model's download, wherever work is shown.
import type { ProgressEvent } from '../src/index.ts'

export type Download = Extract<ProgressEvent, { type: 'download' }>

/** A log gets a line at each of these parts of a download. */
const LOGGED_PARTS = 4
const BYTES_IN_MB = 1_000_000

function toMegabytes(bytes: number): string {
  const megabytes = bytes / BYTES_IN_MB
  return megabytes.toFixed(megabytes > 0 && megabytes < 10 ? 1 : 0)
}

export const isDownloaded = ({ doneBytes, totalBytes }: Download): boolean => doneBytes >= totalBytes

/** Such as `Downloading Xenova/opus-mt-en-fr: 43 of 107 MB`. */
export function describeDownload({ model, doneBytes, totalBytes }: Download): string {
  return `Downloading ${model}: ${toMegabytes(doneBytes)} of ${toMegabytes(totalBytes)} MB`
}

/**
 * Returns a listener that writes a line when a download starts and when it ends, and with `showsParts` a few
 * in between, however long it takes.
 */
export function createDownloadLog(
  write: (line: string) => void,
  { showsParts = true } = {},
): (event: ProgressEvent) => void {
  const partsDone = new Map<string, number>()
  return (event) => {
    if (event.type !== 'download') return
    const { model, doneBytes, totalBytes } = event
    const size = totalBytes > 0 ? ` (${toMegabytes(totalBytes)} MB)` : ''
    const before = partsDone.get(model)
    // A server may state no size. The first event is then like the last.
    if (before === undefined || (doneBytes === 0 && totalBytes > 0)) {
      partsDone.set(model, 0)
      write(`Downloading the model ${model}${size}, which is needed only once`)
    } else if (isDownloaded(event)) {
      partsDone.delete(model)
      write(`Downloaded ${model}`)
    } else if (showsParts) {
      const parts = Math.floor((LOGGED_PARTS * doneBytes) / totalBytes)
      if (parts > before) write(describeDownload(event))
      partsDone.set(model, parts)
    }
  }
}
