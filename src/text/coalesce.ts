/** Runs `task` after each call, but once for all the calls that come while it is running. */
export function coalesce(task: () => Promise<void>): () => Promise<void> {
  let running = Promise.resolve()
  let queued: Promise<void> | undefined
  return () => {
    queued ??= running = running.then(() => {
      queued = undefined
      return task()
    })
    return queued
  }
}
