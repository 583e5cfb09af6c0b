import { foldName } from '../../text/paths.ts'

const NUMBERED = /^(.+)\.([1-9]\d?)$/

/**
 * Returns `stem` without the number that `match` and `extract` give a duplicate: `film.1.en.srt` is a second
 * English subtitle of `film`. Such numbers count up from `film.en.srt`, which tells them from
 * `Rocky.2.en.srt`. `isSibling` takes a name from `foldName`, and `isVideoStem` a stem in Unicode NFC.
 */
export function withoutNumber(
  name: string,
  stem: string,
  { isSibling, isVideoStem }: Record<'isSibling' | 'isVideoStem', (name: string) => boolean>,
): string {
  const [, base, number] = NUMBERED.exec(stem) ?? []
  if (base === undefined || isVideoStem(stem.normalize()) || !isVideoStem(base.normalize())) return stem
  const previous = number === '1' ? base : `${base}.${Number(number) - 1}`
  return isSibling(foldName(previous + name.normalize().slice(stem.normalize().length))) ? base : stem
}
