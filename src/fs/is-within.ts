import { resolve, sep } from 'node:path'

/** Windows ignores case, and its tools disagree on that of a drive's letter. */
const toComparable = (path: string): string =>
  process.platform === 'win32' ? resolve(path).toLowerCase() : resolve(path)

/** Whether the absolute `path` is `folder` or lies in it. */
export function isWithin(folder: string, path: string): boolean {
  const outer = toComparable(folder)
  return `${toComparable(path)}${sep}`.startsWith(outer.endsWith(sep) ? outer : outer + sep)
}
