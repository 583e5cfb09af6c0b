/** Returns a function that runs `task`, one run at a time. All calls made during a run share the next run. */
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
