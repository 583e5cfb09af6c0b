// Opens the project for a bundler's plugin.
import { CuesmithError } from '../../errors.ts'
import type { Config } from '../../project/config/define.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { listRecords } from '../../store/record-files.ts'

/** Everything that the configuration file takes, and: */
export interface PluginOptions extends Config {
  /**
   * Make no request, write no translation or record, and fail if anything is stale.
   * @default true when `CI` is set and records exist
   */
  frozen?: boolean
}

export interface PluginProject {
  project: Project
  isFrozen: boolean
}

/** What the bundler knows of the project. */
export type Host = Omit<ProjectOptions, 'inline'>

export async function openPluginProject(
  host: Host,
  { frozen, ...inline }: PluginOptions,
): Promise<PluginProject> {
  if (frozen !== undefined && typeof frozen !== 'boolean')
    throw new CuesmithError('E_CONFIG', 'frozen must be true or false.', { file: 'inline options' })
  const project = await openProject({ ...host, inline })
  const isCi = !['', '0', 'false'].includes(project.env.CI?.toLowerCase() ?? '')
  return { project, isFrozen: frozen ?? (isCi && (await listRecords(project.files)).length > 0) }
}
