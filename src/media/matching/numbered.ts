import { foldName } from '../../text/paths.ts'

const NUMBERED = /^(.+)\.([1-9]\d?)$/

/**
 * `film.1.en.srt` is a second English subtitle of `film`, as `match` and `extract` name one. They count up
 * from `film.en.srt`, which tells such a name from `Rocky.2.en.srt`. Gives `stem` without that number.
 * `isSibling` gets a folded name, and `isVideoStem` a stem with composed accents.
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
