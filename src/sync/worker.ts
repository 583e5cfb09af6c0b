// The worker thread. Detection and alignment take seconds of CPU time, which must not block a dev server.
import { parentPort } from 'node:worker_threads'
import { align, type AlignmentInput } from './align.ts'
import { createDetector } from './detector.ts'

export type Task = { kind: 'detect'; pcm: Int16Array<ArrayBuffer> } | { kind: 'align'; input: AlignmentInput }

let detect: ReturnType<typeof createDetector> | undefined

parentPort?.on('message', (task: Task) => {
  if (task.kind === 'align') return parentPort?.postMessage(align(task.input), [])
  detect ??= createDetector()
  // Return the buffer too. Reusing it keeps memory flat, however long the film is.
  parentPort?.postMessage({ probabilities: detect(task.pcm), buffer: task.pcm.buffer }, [task.pcm.buffer])
})
