const NUMBERED = /^(.+)\.([1-9]\d?)$/

/**
 * `film.1.en.srt` is a second English subtitle of `film`, as `match` and `extract` name one. They count up
 * from `film.en.srt`, which tells such a name from `Rocky.2.en.srt`. Gives `stem` without that number.
 */
export function withoutNumber(
  name: string,
  stem: string,
  { isSibling, isVideoStem }: Record<'isSibling' | 'isVideoStem', (name: string) => boolean>,
): string {
  const [, base, number] = NUMBERED.exec(stem) ?? []
  if (base === undefined || isVideoStem(stem) || !isVideoStem(base)) return stem
  const previous = number === '1' ? base : `${base}.${Number(number) - 1}`
  return isSibling((previous + name.slice(stem.length)).toLowerCase()) ? base : stem
}
