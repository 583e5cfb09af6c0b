// In a workspace, a record is stored in the package that holds its source, so that every app finds the same one.
// The pipeline knows only the project's own `.cuesmith`. This view of the files maps that onto the packages'.
import { existsSync } from 'node:fs'
import { join, posix, relative, resolve, sep } from 'node:path'
import { RECORDS_FOLDER } from '../../fs/folders.ts'
import { isWithin } from '../../fs/is-within.ts'
import { diskFiles, type Files, type Listing } from '../../store/project-files.ts'
import { containedPath, idOfRecord, type RecordId } from '../../store/record-files.ts'
import { trackDependencies } from '../../store/snapshots.ts'
import { configFileIn } from './locate.ts'
import { findOwner, findWorkspace, type Workspace } from './workspace.ts'

const PARENT = containedPath('..')
const LEADING_PARENTS = new RegExp(`^(?:${PARENT}(?:/|$))+`)

const pathBetween = (from: string, to: string): string => relative(from, to).replaceAll(sep, '/')

/** For each view: the files beneath it, and how to put the same view over others. */
const views = new WeakMap<
  Files,
  { stored: Files; over: (stored: Files) => Files; placesOf: (file: string) => string[] }
>()

export interface PackageRecords {
  /** The `.cuesmith` folders that hold the project's records, from its root. */
  folders: string[]
  view: (stored: Files) => Files
}

/**
 * `named` are the paths and globs that the configuration reaches for. The project lists the records of the packages
 * that they lead into, and of those inside it that have no configuration of their own.
 */
export function mapPackageRecords(root: string, workspace: Workspace, named: string[]): PackageRecords {
  const all = [workspace.root, ...workspace.packages]
  const namedFolders = named.map((pattern) => resolve(root, pattern.replace(/[^/]*[*?{].*/s, '')))
  const isNamed = (folder: string): boolean =>
    namedFolders.some((other) => findOwner(workspace, other) === folder || isWithin(other, folder))
  const listed = all.filter((folder) =>
    isWithin(root, folder) ? folder === root || !configFileIn(folder) : isNamed(folder),
  )
  // Earlier releases kept a record with whichever package built its source.
  const withRecords = all.filter((folder) => existsSync(join(folder, RECORDS_FOLDER)))

  /** The path in the workspace that a path in `.cuesmith` mirrors. */
  function mirroredBy(path: string): string | undefined {
    if (!`${path}/`.startsWith(`${RECORDS_FOLDER}/`)) return undefined
    const inner = path.slice(RECORDS_FOLDER.length + 1)
    if (/^@(?:drive|share)(?:\/|$)/.test(inner)) return undefined
    return resolve(
      root,
      inner.replace(LEADING_PARENTS, (parents) => parents.replaceAll(PARENT, '..')),
    )
  }

  /** Where `path` is stored, and after that where earlier releases may have stored it. */
  function placesOf(path: string): string[] {
    const mirrored = mirroredBy(path)
    const owner = mirrored && findOwner(workspace, mirrored)
    if (!mirrored || !owner) return [path]
    return [...new Set([owner, ...withRecords])].map((folder) =>
      posix.join(pathBetween(root, folder), RECORDS_FOLDER, containedPath(pathBetween(folder, mirrored))),
    )
  }

  const placesOfFile = (file: string): string[] => (idOfRecord(file) ? placesOf(file) : [file])

  async function list(stored: Files, folder: string): Promise<Listing> {
    const mirrored = mirroredBy(folder)
    if (mirrored === undefined) return stored.list(folder)
    const places = placesOf(folder)
    const listings = await Promise.all(places.map(stored.list))
    const isListed = listed.includes(findOwner(workspace, mirrored) ?? '')
    const own = listings[places.indexOf(folder)]?.folders ?? []
    const inner = isListed ? listings.flatMap(({ folders }) => folders.filter((name) => name !== PARENT)) : []
    const towardsPackages = listed
      .map((other) => posix.join(RECORDS_FOLDER, containedPath(pathBetween(root, other))))
      .flatMap(
        (mirror) => (mirror.startsWith(`${folder}/`) && mirror.slice(folder.length + 1).split('/')[0]) || [],
      )
    // Above the root, the way back down into the project would list its records under a second name.
    const isDetour = (name: string): boolean =>
      name !== PARENT && !isWithin(root, mirrored) && isWithin(join(mirrored, name), root)
    return {
      files: [...new Set(listings.flatMap(({ files }) => files))].sort(),
      folders: [...new Set([...own, ...inner, ...towardsPackages])].filter((name) => !isDetour(name)).sort(),
    }
  }

  function view(stored: Files): Files {
    async function find(file: string): Promise<{ place: string; content: Buffer } | undefined> {
      for (const place of placesOfFile(file)) {
        const content = await stored.read(place)
        if (content) return { place, content }
      }
      return undefined
    }
    const files: Files = {
      ...stored,
      read: async (file) => (await find(file))?.content,
      list: (folder) => list(stored, folder),
      async write(file, content, options) {
        const [place = file, ...others] = placesOfFile(file)
        const earlier = others.length > 0 ? await find(file) : undefined
        await stored.write(place, content, options)
        if (earlier && earlier.place !== place) await stored.remove(earlier.place)
      },
      async remove(file) {
        for (const place of placesOfFile(file)) await stored.remove(place)
      },
    }
    views.set(files, { stored, over: view, placesOf: placesOfFile })
    return files
  }

  return { view, folders: listed.map((folder) => posix.join(pathBetween(root, folder), RECORDS_FOLDER)) }
}

/** The real path at which `files` writes a file. */
export const storedPathOf = (files: Files, file: string): string =>
  views.get(files)?.placesOf(file)[0] ?? file

/** The real path at which `files` finds a file on the disk. */
export function findStored(root: string, files: Files, file: string): string {
  const places = views.get(files)?.placesOf(file) ?? []
  return places.find((place) => existsSync(join(root, place))) ?? storedPathOf(files, file)
}

/** A project's files, for work on its records that must not depend on its configuration being right. */
export function recordFilesAt(root: string): Files {
  const workspace = findWorkspace(root)
  return workspace ? mapPackageRecords(root, workspace, []).view(diskFiles(root)) : diskFiles(root)
}

/** Puts `wrap` beneath the view, if there is one, so that it sees each record's real path. */
export function wrapStored(files: Files, wrap: (stored: Files) => Files): Files {
  const view = views.get(files)
  return view ? view.over(wrap(view.stored)) : wrap(files)
}

/** Tracks dependencies by their real paths, which is how they are checked later. */
export function trackStored(files: Files): ReturnType<typeof trackDependencies> {
  const tracker = trackDependencies(views.get(files)?.stored ?? files)
  return { ...tracker, files: wrapStored(files, () => tracker.files) }
}

/** Like `idOfRecord`, for the real path of a record in any package. */
export function idOfStoredRecord(file: string): RecordId | undefined {
  const at = `/${file}`.indexOf(`/${RECORDS_FOLDER}/`)
  const id = at < 0 ? undefined : idOfRecord(file.slice(at))
  return id && at > 0 ? { ...id, source: posix.join(file.slice(0, at), id.source) } : id
}
