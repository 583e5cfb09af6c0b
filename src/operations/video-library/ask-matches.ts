// Asks a model about the subtitles that their names leave undecided. It is sent names only.
import { z } from 'zod'
import { parentOf } from '../../media/matching/entries.ts'
import type { Match } from '../../media/matching/match.ts'
import { inChunks } from '../../text/chunks.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { askJson, numbered } from '../../translate/passes/ask-json.ts'

const [SUBTITLES_AT_ONCE, VIDEOS_AT_ONCE] = [25, 60]
const TASK = `Pair subtitle files with the videos that they belong to, by their paths. Titles may be translated or shortened. Leave out a subtitle whose video is not listed or cannot be told.
Reply with JSON alone: {"pairs":[{"subtitle":1,"video":1,"confidence":0 to 100}]}`

const answer = z.object({
  pairs: z.array(
    z.object({
      subtitle: z.coerce.number(),
      video: z.coerce.number(),
      confidence: z.coerce.number().min(0).max(100),
    }),
  ),
})

function sharedFolders(a: string, b: string): number {
  const [ours, theirs] = [a.split('/'), b.split('/')]
  return ours.findIndex((name, at) => name !== theirs[at])
}

/** Changes `undecided` in place, and gives why any part got no answer. `shown` is a path as the user would write it. */
export async function askAboutMatches(
  model: Model,
  undecided: Match[],
  videos: string[],
  taken: Set<string>,
  shown: (path: string) => string,
): Promise<string | undefined> {
  const parts = [...groupBy(undecided, ({ subtitle }) => parentOf(subtitle)).values()].flatMap((matches) =>
    inChunks(matches, SUBTITLES_AT_ONCE),
  )
  const problems = await Promise.all(
    parts.map(async (matches) => {
      const suggested = new Set(matches.map(({ video }) => video))
      const merit = (video: string): number =>
        (suggested.has(video) ? 1000 : 0) +
        2 * sharedFolders(video, matches[0]?.subtitle ?? '') +
        (taken.has(video) ? 0 : 1)
      const offered = videos
        .map((video) => ({ video, merit: merit(video) }))
        .sort((a, b) => b.merit - a.merit)
        .slice(0, VIDEOS_AT_ONCE)
        .map(({ video }) => video)
        .sort()
      const data = {
        videos: numbered(offered.map(shown)),
        subtitles: numbered(matches.map(({ subtitle }) => shown(subtitle))),
      }
      const { value, problem } = await askJson(model, {
        task: TASK,
        data,
        answer,
        replyTokens: 20 * matches.length,
      })
      // A subtitle that is given two videos is still undecided.
      for (const [id, [pair, second]] of groupBy(value?.pairs ?? [], ({ subtitle }) => subtitle)) {
        const [match, video] = [matches[id - 1], offered[(pair?.video ?? 0) - 1]]
        if (match && pair && video !== undefined && !second)
          Object.assign(match, { video, confidence: Math.round(pair.confidence) })
      }
      return problem
    }),
  )
  return problems.find(Boolean)
}
