// An asset is what a build works on: either the subtitles of one video, or a catalog with its translations.
import type { CatalogSet } from './find-catalogs.ts'
import { membersOf, type TrackSet } from './track-sets.ts'

export type Asset = TrackSet | CatalogSet

export const isCatalog = (asset: Asset): asset is CatalogSet => 'targets' in asset

export const assetsOf = ({ sets, catalogs }: { sets: TrackSet[]; catalogs: CatalogSet[] }): Asset[] => [
  ...sets,
  ...catalogs,
]

/** The asset's files, with the source first. */
export const filesOf = (asset: Asset): string[] =>
  isCatalog(asset)
    ? [asset.source, ...asset.targets.map(({ file }) => file)]
    : membersOf(asset).map(({ file }) => file)

export const firstFileOf = (asset: Asset): string => filesOf(asset)[0] ?? ''
