// A public folder is one whose files a site serves from its root, such as `public/` or `static/`.
import type { Config } from './define.ts'

export const USUAL_PUBLIC_FOLDERS = ['public', 'static']

/** The folders that `publicDir` names, or undefined if it is not set. */
export const namedPublicFolders = ({ publicDir }: Config): string[] | undefined =>
  publicDir === undefined ? undefined : [publicDir || []].flat()

/** The path at which the site serves `file`, if that is in one of `folders`. All are from the project's root. */
export function toPublicPath(folders: string[], file: string): string | undefined {
  const folder = folders.find((other) => file.startsWith(`${other}/`))
  return folder === undefined ? undefined : file.slice(folder.length + 1)
}
