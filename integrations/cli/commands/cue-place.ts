import { existsSync } from 'node:fs'

/** Parses `file` or `file:line`. If a file is really named `talk:2`, that file is meant. */
export function toCuePlace(argument: string): { file: string; line?: number } {
  const [, file, line] = /^(.+):(\d+)$/s.exec(argument) ?? []
  return file === undefined || existsSync(argument) ? { file: argument } : { file, line: Number(line) }
}
