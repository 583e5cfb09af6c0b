// One track: its cues, its media, and what a person does to them.
import { z } from 'zod'
import type { ProgressEvent } from '../../src/index.ts'
import {
  addTerm,
  describeTrack,
  findSpeech,
  MAX_NUDGE_MS,
  renderWebVtt,
  requireMedia,
  retranslateRow,
  saveCorrection,
  saveNudge,
  type TrackName,
} from '../../src/operations/proofread/index.ts'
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

const nudge = z.object({ nudgeMs: z.int().min(-MAX_NUDGE_MS).max(MAX_NUDGE_MS) })

const nameOf = ({ query }: Exchange): TrackName => ({ source: query('source'), locale: query('locale') })

export function trackRoutes(context: Context): Record<string, Route> {
  const { workspaces, signal } = context
  return {
    async 'GET track'(exchange): Promise<TrackView> {
      const { locale, from, locales, errors, ...track } = await describeTrack(
        await workspaces.forReading(),
        nameOf(exchange),
      )
      const shown = track.rows.map((row) => [row.startMs, row.endMs, row.text])
      return {
        ...track,
        language: toLanguage(locale),
        from: from === undefined ? undefined : toLanguage(from),
        languages: locales.map(toLanguage),
        version: fingerprint(JSON.stringify([track.sync, shown])),
        problems: errors.map(toProblem),
      }
    },

    async 'GET track.vtt'(exchange) {
      const content = await renderWebVtt(await workspaces.forReading(), nameOf(exchange))
      exchange.response.writeHead(200, { 'Content-Type': 'text/vtt; charset=utf-8' })
      exchange.response.end(content)
    },

    async 'GET media'(exchange) {
      const { path } = await requireMedia(await workspaces.forReading(), exchange.query('source'))
      await sendFile(exchange, path)
    },

    async 'GET speech'({ query }): Promise<Speech> {
      const spans = await findSpeech(await workspaces.forReading(), query('source'), signal)
      return spans.map(({ startMs, endMs }) => [startMs, endMs])
    },

    async 'POST correct'(exchange) {
      const given = await readJson(exchange, correction)
      await saveCorrection(await workspaces.forWriting(), nameOf(exchange), given, context)
    },

    async 'POST translate-cue'(exchange) {
      const { id } = await readJson(exchange, z.object({ id: text }))
      const workspace = await workspaces.forWriting()
      const task = context.activity.begin()
      // The row shows that it is being translated, but a model's download may take minutes.
      const onProgress = (event: ProgressEvent): void => {
        if (event.type === 'download') task.onProgress(event)
      }
      try {
        await retranslateRow(workspace, nameOf(exchange), id, { ...context, onProgress })
      } finally {
        task.end()
      }
    },

    async 'POST nudge'(exchange) {
      const { nudgeMs } = await readJson(exchange, nudge)
      await saveNudge(await workspaces.forWriting(), nameOf(exchange), nudgeMs, context)
    },

    async 'POST term'(exchange) {
      const entry = await readJson(exchange, term)
      await addTerm(await workspaces.forWriting(), entry)
    },
  }
}
