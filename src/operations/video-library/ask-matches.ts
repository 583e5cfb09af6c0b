// Asks a model to pair the subtitles whose names were not enough. It is sent paths only, never contents.
import { relative } from 'node:path'
import { z } from 'zod'
import { parentOf } from '../../media/matching/entries.ts'
import type { Match } from '../../media/matching/match.ts'
import { inChunks } from '../../text/chunks.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { askJson, numbered } from '../../translate/passes/ask-json.ts'

const SUBTITLES_PER_REQUEST = 25
const VIDEOS_PER_REQUEST = 60
const REPLY_TOKENS_PER_SUBTITLE = 20
/** Which videos a request lists: first those that the matcher suggested, then the nearest, then the unpaired. */
const SCORES = { suggested: 1000, sharedFolder: 2, unpaired: 1 }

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

function countSharedFolders(a: string, b: string): number {
  const others = b.split('/')
  return a.split('/').findIndex((name, index) => name !== others[index])
}

/** The videos to list in the request for `matches`, which are all in one folder. */
function chooseVideos(matches: Match[], videos: string[], taken: Set<string>): string[] {
  const suggested = new Set(matches.map(({ video }) => video))
  const scoreOf = (video: string): number =>
    (suggested.has(video) ? SCORES.suggested : 0) +
    SCORES.sharedFolder * countSharedFolders(video, matches[0]?.subtitle ?? '') +
    (taken.has(video) ? 0 : SCORES.unpaired)
  return videos
    .map((video) => ({ video, score: scoreOf(video) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, VIDEOS_PER_REQUEST)
    .map(({ video }) => video)
    .sort()
}

async function requestPairs(
  model: Model,
  matches: Match[],
  videos: string[],
): Promise<{ paired: Match[]; problem: string | undefined }> {
  const data = {
    videos: numbered(videos.map((video) => relative('.', video))),
    subtitles: numbered(matches.map(({ subtitle }) => relative('.', subtitle))),
  }
  const replyTokens = REPLY_TOKENS_PER_SUBTITLE * matches.length
  const { value, problem } = await askJson(model, { task: TASK, data, answer, replyTokens })
  const paired: Match[] = []
  for (const [number, [pair, secondPair]] of groupBy(value?.pairs ?? [], ({ subtitle }) => subtitle)) {
    // A subtitle that the model pairs with two videos stays undecided.
    if (!pair || secondPair) continue
    const match = matches[number - 1]
    const video = videos[pair.video - 1]
    if (match && video !== undefined)
      paired.push({ ...match, video, confidence: Math.round(pair.confidence) })
  }
  return { paired, problem }
}

/**
 * `taken` holds the videos that have a subtitle already. Returns the model's matches by subtitle, and the
 * reason if a request got no usable reply.
 */
export async function askAboutMatches(
  model: Model,
  undecided: Match[],
  videos: string[],
  taken: Set<string>,
): Promise<{ answers: Map<string, Match>; problem: string | undefined }> {
  const byFolder = groupBy(undecided, ({ subtitle }) => parentOf(subtitle))
  const requests = [...byFolder.values()].flatMap((matches) => inChunks(matches, SUBTITLES_PER_REQUEST))
  const replies = await Promise.all(
    requests.map((matches) => requestPairs(model, matches, chooseVideos(matches, videos, taken))),
  )
  return {
    answers: new Map(replies.flatMap(({ paired }) => paired).map((match) => [match.subtitle, match])),
    problem: replies.find(({ problem }) => problem)?.problem,
  }
}
