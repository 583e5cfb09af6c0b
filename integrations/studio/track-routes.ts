// One track: its cues, its media, and what a person does to them.
import { z } from 'zod'
import { CuesmithError, reasonOf } from '../../src/errors.ts'
import { nearestCacheFolder } from '../../src/fs/cache.ts'
import {
  correctRow,
  languagesOf,
  requireLanguage,
  translateRowAgain,
} from '../../src/operations/proofread/change-row.ts'
import { MAX_NUDGE_MS, nudgeTrack, timedFileOf, whyNoNudge } from '../../src/operations/proofread/nudge.ts'
import { guardOwnFiles } from '../../src/operations/proofread/own-files.ts'
import { addToGlossary } from '../../src/operations/terms/terms.ts'
import { settleSet } from '../../src/pipeline/build-assets.ts'
import { toWebVtt } from '../../src/pipeline/deliver/deliver.ts'
import { createRun, type Run } from '../../src/pipeline/run.ts'
import type { Project } from '../../src/project/config/project.ts'
import { type Asset, isCatalog } from '../../src/project/discover/assets.ts'
import { createMediaFinder } from '../../src/project/discover/find-media.ts'
import { OWN_GLOSSARY } from '../../src/project/read/guide-files.ts'
import { limitsOf } from '../../src/subtitles/readability.ts'
import { detectSpeechCached, type Media } from '../../src/sync/listen.ts'
import { speechSpans } from '../../src/sync/speech-map.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { canonicalTag } from '../../src/text/language.ts'
import type { Context } from './context.ts'
import { type Exchange, readJson, type Route, sendFile, toProblem } from './http.ts'
import { toLanguage } from './languages.ts'
import type { Speech, TrackView } from './protocol.ts'

const text = z.string().max(200_000)
const words = z.string().trim().min(1).max(200)
const correction = z.object({ id: text, before: text, text, earlier: text.optional() })
const term = z.object({
  source: words,
  target: words,
  locale: z
    .string()
    .refine((tag) => canonicalTag(tag) === tag)
    .optional(),
})

async function findMedia(project: Project, set: Asset): Promise<Media | undefined> {
  return isCatalog(set) ? undefined : (await createMediaFinder(project)(set, project.files)).media[0]
}

export function trackRoutes({ workspaces, deliver, signal }: Context): Record<string, Route> {
  /** Files are found by looking a name up among the project's own, never by joining it to a path. */
  async function view({ query }: Exchange) {
    const { project, overview } = await workspaces.forReading()
    const set = await overview.findSet(query('source'))
    const names = languagesOf(project, set)
    const name = requireLanguage(
      project,
      set,
      query('locale') || (names[isCatalog(set) ? 0 : 1] ?? names[0])?.locale || '',
    )
    return { project, set, names, name, ...(await overview.track(set, name.locale)) }
  }

  async function requireMedia({ query }: Exchange): Promise<{ project: Project; media: Media }> {
    const { project, overview } = await workspaces.forReading()
    const media = await findMedia(project, await overview.findSet(query('source')))
    if (!media) throw new CuesmithError('E_FILE_NOT_FOUND', 'The subtitle has no media.')
    await guardOwnFiles(project)([media.file])
    return { project, media }
  }

  async function change(
    { query }: Exchange,
    work: (run: Run, set: Asset, locale: string) => Promise<void>,
  ): Promise<void> {
    const { project, overview } = await workspaces.forWriting()
    const [set, locale] = [await overview.findSet(query('source')), query('locale')]
    await work(createRun(project, { mode: 'full', signal }), set, locale)
    if (deliver === 'no' || project.config.outDir === undefined || isCatalog(set)) return
    const changed = await overview.findSet(query('source'))
    const summary = await settleSet(createRun(project, { mode: 'plan', signal }), changed, { deliver })
    await overview.noteDelivered(new Map([[changed.key, summary]]))
  }

  return {
    async 'GET track'(exchange): Promise<TrackView> {
      const { project, set, names, name, track, rows, errors, warnings } = await view(exchange)
      const { sync, role = 'translation' } = track?.result ?? {}
      const source = isCatalog(set) ? { file: set.source, locale: project.config.sourceLocale } : set.source
      return {
        file: name.file,
        role,
        isCatalog: isCatalog(set),
        language: toLanguage(name.locale),
        from: source && source.file !== name.file ? toLanguage(source.locale) : undefined,
        languages: names.map(({ locale }) => toLanguage(locale)),
        limits: isCatalog(set) ? {} : limitsOf(project.config.readability, name.locale),
        rows,
        media: (await findMedia(project, set))?.file,
        sync,
        whyNoNudge: whyNoNudge(project, {
          file: timedFileOf(source?.file, name.file, role),
          kind: track?.name.kind,
        }),
        version: fingerprint(JSON.stringify([sync, rows.map((row) => [row.startMs, row.endMs, row.text])])),
        problems: errors.map(toProblem),
        // Flagged cues are marked in their rows.
        warnings: warnings
          .filter(({ code, file }) => code !== 'W_REVIEW' && (file === name.file || file === source?.file))
          .map(reasonOf),
      }
    },

    async 'GET track.vtt'(exchange) {
      const { track } = await view(exchange)
      exchange.response.writeHead(200, { 'Content-Type': 'text/vtt; charset=utf-8' })
      exchange.response.end((track && toWebVtt(track)) ?? 'WEBVTT\n')
    },

    'GET media': async (exchange) => sendFile(exchange, (await requireMedia(exchange)).media.path),

    async 'GET speech'(exchange): Promise<Speech> {
      const { project, media } = await requireMedia(exchange)
      const map = await detectSpeechCached(media, { cacheFolder: nearestCacheFolder(project.root), signal })
      return speechSpans(map).map(({ startMs, endMs }) => [startMs, endMs])
    },

    async 'POST correct'(exchange) {
      const given = await readJson(exchange, correction)
      await change(exchange, (run, set, locale) => correctRow(run, set, locale, given))
    },

    async 'POST translate-cue'(exchange) {
      const { id } = await readJson(exchange, z.object({ id: text }))
      await change(exchange, (run, set, locale) => translateRowAgain(run, set, locale, id))
    },

    async 'POST nudge'(exchange) {
      const { nudgeMs } = await readJson(
        exchange,
        z.object({ nudgeMs: z.int().min(-MAX_NUDGE_MS).max(MAX_NUDGE_MS) }),
      )
      const { name, track } = await view(exchange)
      await change(exchange, async (run, set) =>
        isCatalog(set)
          ? undefined
          : nudgeTrack(run, set, timedFileOf(set.source?.file, name.file, track?.result.role), nudgeMs),
      )
    },

    async 'POST term'(exchange) {
      const entry = await readJson(exchange, term)
      await addToGlossary((await workspaces.forWriting()).project, OWN_GLOSSARY, [entry])
    },
  }
}
