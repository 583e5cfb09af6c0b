// The routes of the drop page, which converts and translates files that belong to no project.
import { posix } from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { CuesmithError } from '../../src/errors.ts'
import { listOutputFormats } from '../../src/operations/convert/index.ts'
import { estimateUploads, FILES_AT_ONCE, type Run } from '../../src/operations/translate/index.ts'
import type { Project } from '../../src/project/config/project.ts'
import { OUTPUT_FORMATS } from '../../src/subtitles/format-names.ts'
import { allTags } from '../../src/text/language-names.ts'
import { canonicalTag, englishName } from '../../src/text/language.ts'
import { count } from '../../src/text/words.ts'
import type { Context } from './context.ts'
import { createDroppedFiles, type DroppedFiles, MAX_UPLOAD_BYTES } from './dropped-files.ts'
import { type DropJob, runDropJob, toUploadToTranslate } from './dropped-jobs.ts'
import { type Exchange, readBody, readJson, type Route, sendDownload } from './http.ts'
import { toLanguage } from './languages.ts'
import type { Dropped, Estimate, Language, Problem } from './protocol.ts'

/** Bounds the work that one request can start. */
const MAX_LOCALES = 100

const orderSchema = z.object({
  format: z.enum(OUTPUT_FORMATS).optional(),
  locales: z.array(z.string().refine((tag) => canonicalTag(tag) === tag)).max(MAX_LOCALES),
})

/** Sorted by English name. Of several tags with one name, the first is listed. */
function listLanguages(): Language[] {
  const byName = new Map<string, Language>()
  for (const tag of allTags().flatMap((written) => canonicalTag(written) ?? []))
    if (!byName.has(englishName(tag))) byName.set(englishName(tag), toLanguage(tag))
  return [...byName.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'))
}

/** A job for each readable dropped file and each language. With no language, each file is only converted. */
async function readJobs(exchange: Exchange, dropped: DroppedFiles): Promise<DropJob[]> {
  const { format, locales } = await readJson(exchange, orderSchema)
  const targets = locales.length > 0 ? [...new Set(locales)] : [undefined]
  return dropped.all().flatMap(({ content, ...file }) => {
    if (!content || file.origin) return []
    return targets.map((locale) => ({ input: { ...file, content }, format, locale }))
  })
}

async function estimate(project: Project, dropJobs: DropJob[]): Promise<Estimate> {
  const uploads = dropJobs.flatMap((job) => toUploadToTranslate(job) ?? [])
  return { ...(await estimateUploads(project, uploads)), noun: 'cue', syncs: 0 }
}

async function runDropJobs(
  run: Run,
  dropJobs: DropJob[],
  dropped: DroppedFiles,
): Promise<{ summary: string; errors: Problem[] }> {
  const limit = pLimit(FILES_AT_ONCE)
  const pending = dropJobs.map((job) =>
    limit(async () => {
      const result = await runDropJob(run, job)
      dropped.addResult(result)
      return result
    }),
  )
  // If one job rejects, the others must still finish saving before the run counts as stopped.
  await Promise.allSettled(pending)
  const results = await Promise.all(pending)
  const failed = results.filter(({ problem }) => problem).length
  const errors =
    failed > 0 ? [{ message: `${count(failed, 'file')} could not be made. The list says why.` }] : []
  return { summary: `${count(results.length - failed, 'file')} ready`, errors }
}

export function dropRoutes({ workspaces, jobs }: Context): Record<string, Route> {
  const dropped = createDroppedFiles()
  let languages: Language[] | undefined

  return {
    'GET dropped': async (): Promise<Dropped> => ({
      files: dropped.all().map((file) => ({ ...file, content: undefined })),
      formats: listOutputFormats(),
      languages: (languages ??= listLanguages()),
      maxBytes: MAX_UPLOAD_BYTES,
    }),

    async 'POST drop'({ request, query }) {
      const bytes = await readBody(request, MAX_UPLOAD_BYTES, 'The file')
      const { encoding, fps } = (await workspaces.forReading()).project.config
      await dropped.receive(query('name'), bytes, { encoding, fps })
    },

    'POST remove': async ({ query }) => dropped.remove(query('id') || undefined),

    'POST estimate-dropped': async (exchange) =>
      estimate((await workspaces.forReading()).project, await readJobs(exchange, dropped)),

    async 'POST make'(exchange) {
      const dropJobs = await readJobs(exchange, dropped)
      // A frozen project may convert, but must not send anything to the engine.
      const isTranslating = dropJobs.some(({ locale }) => locale)
      const { project } = await (isTranslating ? workspaces.forWriting() : workspaces.forReading())
      const { cues } = await estimate(project, dropJobs)
      jobs.start(project, cues, (run) => runDropJobs(run, dropJobs, dropped))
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
