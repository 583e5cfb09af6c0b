// The overview, and translating what it shows to be missing.
import { z } from 'zod'
import { buildSources, findWork, listSources } from '../../src/operations/proofread/index.ts'
import { count } from '../../src/text/words.ts'
import type { Context } from './context.ts'
import { readJson, type Route, toProblem } from './http.ts'
import { toLanguage } from './languages.ts'
import type { Sources } from './protocol.ts'

export function sourceRoutes({ workspaces, jobs, deliver }: Context): Record<string, Route> {
  return {
    async 'GET sources'(): Promise<Sources> {
      const workspace = await workspaces.forReading()
      const { sources, isComplete } = await listSources(workspace)
      const found = sources.flatMap(({ cells = [] }) => cells.filter(({ role }) => role !== 'source'))
      const locales = new Set([
        ...workspace.project.config.locales,
        ...found.map(({ locale }) => locale).sort(),
      ])
      return {
        languages: [...locales].map(toLanguage),
        sources: sources.map(({ errors, ...source }) => ({ ...source, problems: errors.map(toProblem) })),
        isComplete,
      }
    },

    'GET estimate': async ({ query }) =>
      (await findWork(await workspaces.forReading(), query('source'))).estimate,

    async 'POST translate'(exchange) {
      const { source = '' } = await readJson(exchange, z.object({ source: z.string().optional() }))
      const workspace = await workspaces.forWriting()
      const { sets, estimate } = await findWork(workspace, source)
      jobs.start(workspace.project, estimate.cues, async (run) => {
        const { translated, failures } = await buildSources(workspace, run, sets, deliver)
        return { summary: `${count(translated, estimate.noun)} translated`, errors: failures }
      })
    },
  }
}
