// What `init`, `doctor` and the studio tell a user about the local engine, without loading or downloading anything.
import { describeLocalModel, type LocalModelStatus } from '../models/status.ts'
import type { Project } from '../project/config/project.ts'

export type LanguageModel = LocalModelStatus & { locale: string }

export const usesLocalEngine = ({ config: { engine } }: Project): boolean =>
  typeof engine === 'object' && engine.provider === 'local'

/** The model for each pair, by default the configured ones. Empty for any other engine. */
export async function listLocalModels(
  project: Project,
  pairs?: { from: string; to: string }[],
): Promise<LanguageModel[]> {
  const { root, env, config } = project
  const { engine, sourceLocale, locales } = config
  if (typeof engine !== 'object' || engine.provider !== 'local') return []
  const describe = async ({ from, to }: { from: string; to: string }): Promise<LanguageModel> => ({
    locale: to,
    ...(await describeLocalModel({ model: engine.model, from, to, root, env })),
  })
  return Promise.all((pairs ?? locales.map((to) => ({ from: sourceLocale, to }))).map(describe))
}

/** The names of the models that the first translation will download. */
export const listDownloads = (models: LanguageModel[]): string[] => [
  ...new Set(models.flatMap((each) => (each.state === 'to-download' ? each.model : []))),
]
