import { existsSync } from 'node:fs'

/** Reads `file` or `file:line`. A file's own name may end as a line number does. */
export function toCuePlace(argument: string): { file: string; line?: number } {
  const [, file, line] = /^(.+):(\d+)$/s.exec(argument) ?? []
  return file === undefined || existsSync(argument) ? { file: argument } : { file, line: Number(line) }
}
