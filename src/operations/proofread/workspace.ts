// The project that the studio shows, opened again when its configuration changes.
import { CuesmithError } from '../../errors.ts'
import { CONFIG_FILES } from '../../project/config/locate.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { trackDependencies, type FileSnapshot, areUnchanged } from '../../store/snapshots.ts'
import { createOverview, type Overview } from './overview.ts'

export interface OpenedProject {
  project: Project
  /** Nothing may be requested or written. */
  isFrozen: boolean
}

export interface Workspace extends OpenedProject {
  overview: Overview
}

export interface Workspaces {
  forReading(): Promise<Workspace>
  /** Refuses where the project is frozen. */
  forWriting(): Promise<Workspace>
}

export function openWorkspaces(open: () => Promise<OpenedProject>): Workspaces {
  let known: { workspace: Workspace; dependencies: FileSnapshot[] } | undefined

  async function forReading(): Promise<Workspace> {
    if (known && (await areUnchanged(known.workspace.project.root, known.dependencies)))
      return known.workspace
    const opened = await open()
    const { root, files, envFiles } = opened.project
    const tracker = trackDependencies(files)
    for (const file of [...CONFIG_FILES, ...envFiles]) await tracker.files.read(toProjectFile(root, file))
    known = {
      workspace: { ...opened, overview: createOverview(opened.project) },
      dependencies: tracker.dependencies(),
    }
    return known.workspace
  }

  return {
    forReading,
    async forWriting() {
      const workspace = await forReading()
      if (!workspace.isFrozen) return workspace
      throw new CuesmithError('E_CONFIG', 'The plugin is frozen, so the studio changes nothing.', {
        hint: 'Set frozen: false, or run "cuesmith studio".',
      })
    },
  }
}
