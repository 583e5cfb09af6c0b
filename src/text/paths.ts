import { extname } from 'node:path'

/** In lower case, without its dot. */
export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase()
}
