import type { FileEvent } from '../../src/operations/for-each-file.ts'
import type { Terminal } from './terminal.ts'

/** Shows which of several files an operation has reached, or that one has failed. */
export function showFileEvent(event: FileEvent, terminal: Terminal): void {
  if (event.type === 'error') terminal.error(event.error)
  else if (event.total > 1) terminal.progress.update(event.file, event.done, event.total)
}
