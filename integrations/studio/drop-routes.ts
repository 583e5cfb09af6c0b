// Files that belong to no project: in, converted or translated, and out again.
import { posix } from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { CuesmithError } from '../../src/errors.ts'
import { createRun } from '../../src/pipeline/run.ts'
import type { Project } from '../../src/project/config/project.ts'
import { FORMAT_NAMES, OUTPUT_FORMATS } from '../../src/subtitles/format-names.ts'
import { FORMATS } from '../../src/subtitles/formats.ts'
import { allTags } from '../../src/text/language-names.ts'
import { canonicalTag, englishName } from '../../src/text/language.ts'
import { count } from '../../src/text/words.ts'
import { sumUsage } from '../../src/translate/usage.ts'
import type { Context } from './context.ts'
import { createDroppedFiles, MAX_UPLOAD_BYTES } from './dropped-files.ts'
import { makePiece, type Piece } from './dropped-jobs.ts'
import { type Exchange, readBody, readJson, type Route, sendDownload } from './http.ts'
import { toLanguage } from './languages.ts'
import type { Dropped, Estimate, Language } from './protocol.ts'

/** Enough to keep an engine busy with small files. */
const FILES_AT_ONCE = 8

const order = z.object({
  format: z.enum(OUTPUT_FORMATS).optional(),
  locales: z.array(z.string().refine((tag) => canonicalTag(tag) === tag)).max(100),
})

const FORMAT_CHOICES = [
  ...FORMAT_NAMES.map((name) => ({ name, title: FORMATS[name].title })),
  { name: 'json', title: 'JSON transcript' },
  { name: 'txt', title: 'Text transcript' },
]

async function estimate(project: Project, pieces: Piece[]): Promise<Estimate> {
  const run = createRun(project, { mode: 'plan' })
  const planned = []
  for (const piece of pieces) if (piece.locale) planned.push(await makePiece(run, piece))
  return {
    cues: planned.reduce((sum, { translated = 0 }) => sum + translated, 0),
    files: planned.filter(({ translated }) => translated).length,
    noun: 'cue',
    syncs: 0,
    usage: sumUsage(planned.flatMap((made) => made.estimate ?? [])),
  }
}

export function dropRoutes({ workspaces, jobs }: Context): Record<string, Route> {
  const dropped = createDroppedFiles()
  let languages: Language[] | undefined

  async function readPieces(exchange: Exchange): Promise<Piece[]> {
    const { format, locales } = await readJson(exchange, order)
    return dropped.all().flatMap(({ content, ...file }) =>
      !content || file.origin
        ? []
        : (locales.length > 0 ? [...new Set(locales)] : [undefined]).map((locale) => ({
            input: { ...file, content },
            format,
            locale,
          })),
    )
  }

  return {
    'GET dropped': async (): Promise<Dropped> => ({
      files: dropped.all().map((file) => ({ ...file, content: undefined })),
      formats: FORMAT_CHOICES,
      languages: (languages ??= [
        ...new Map(
          allTags()
            .flatMap((tag) => canonicalTag(tag) ?? [])
            .reverse()
            .map((tag) => [englishName(tag), toLanguage(tag)]),
        ).values(),
      ].sort((a, b) => a.name.localeCompare(b.name, 'en'))),
      maxBytes: MAX_UPLOAD_BYTES,
    }),

    async 'POST drop'({ request, query }) {
      const bytes = await readBody(request, MAX_UPLOAD_BYTES, 'The file')
      const { encoding, fps } = (await workspaces.forReading()).project.config
      await dropped.receive(query('name'), bytes, { encoding, fps })
    },

    'POST remove': async ({ query }) => dropped.remove(query('id') || undefined),

    'POST estimate-dropped': async (exchange) =>
      estimate((await workspaces.forReading()).project, await readPieces(exchange)),

    async 'POST make'(exchange) {
      const pieces = await readPieces(exchange)
      const { project } = await (pieces.some(({ locale }) => locale)
        ? workspaces.forWriting()
        : workspaces.forReading())
      jobs.start(project, (await estimate(project, pieces)).cues, async (run) => {
        const limit = pLimit(FILES_AT_ONCE)
        const attempts = await Promise.allSettled(
          pieces.map((piece) =>
            limit(async () => {
              const { result } = await makePiece(run, piece)
              dropped.addResult(result)
              return result
            }),
          ),
        )
        const results = attempts.map((attempt) => {
          if (attempt.status === 'rejected') throw attempt.reason
          return attempt.value
        })
        const failed = results.filter(({ problem }) => problem).length
        const errors =
          failed > 0 ? [{ message: `${count(failed, 'file')} could not be made. The list says why.` }] : []
        return { summary: `${count(results.length - failed, 'file')} ready`, errors }
      })
    },

    async 'GET download'(exchange) {
      const { name, content } = dropped.all().find(({ id }) => id === exchange.query('id')) ?? {}
      if (name === undefined || !content)
        throw new CuesmithError('E_FILE_NOT_FOUND', 'The studio no longer holds that file.')
      sendDownload(exchange, posix.basename(name), content)
    },

    async 'GET download.zip'(exchange) {
      const zip = new (await import('adm-zip')).default()
      for (const { name, content, origin } of dropped.all()) if (origin && content) zip.addFile(name, content)
      sendDownload(exchange, 'subtitles.zip', await zip.toBufferPromise())
    },
  }
}
