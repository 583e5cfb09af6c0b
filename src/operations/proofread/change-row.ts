// What a person does to one row, of a track or of a catalog.
import { CuesmithError } from '../../errors.ts'
import { errorsOfSent } from '../../pipeline/execute/send-result.ts'
import { NoEngineError } from '../../pipeline/results.ts'
import type { Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { type Asset, firstFileOf, isCatalog } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { correctCue, translateCueAgain } from './correct-cue.ts'
import { type Correction, noSuchLanguage } from './correction.ts'

export const languagesOf = (project: Project, set: Asset): { locale: string; file: string }[] =>
  isCatalog(set) ? set.targets : expectedTracks(project, set)

export function requireLanguage(
  project: Project,
  set: Asset,
  locale: string,
): { locale: string; file: string } {
  const found = languagesOf(project, set).find((candidate) => candidate.locale === locale)
  if (!found) throw noSuchLanguage()
  return found
}

export async function correctRow(
  run: Run,
  set: Asset,
  locale: string,
  correction: Correction,
): Promise<void> {
  return isCatalog(set)
    ? (await import('./messages.ts')).correctMessage(run, set, locale, correction)
    : correctCue(run, set, locale, correction)
}

/** A person's words for the row stay, with the new translation beside them in the record. */
export async function translateRowAgain(run: Run, set: Asset, locale: string, id: string): Promise<void> {
  const { translator, project } = run
  const { file } = requireLanguage(project, set, locale)
  if (!translator)
    throw new NoEngineError('E_CONFIG', 'No engine is configured.', {
      hint: 'Set "engine" in the configuration.',
    })
  const sent = isCatalog(set)
    ? await (await import('./messages.ts')).translateMessageAgain(run, translator, set, locale, id)
    : await translateCueAgain(run, translator, set, locale, id)
  if (!sent)
    throw new CuesmithError('E_CONFIG', 'This is not a translation that cuesmith keeps.', {
      file,
      hint: 'Adopt it with "cuesmith cache hydrate".',
    })
  const [error] = errorsOfSent(sent, { source: firstFileOf(set), file, retry: 'Translate it again' })
  if (error) throw error
}
