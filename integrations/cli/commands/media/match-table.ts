import { basename, relative } from 'node:path'
import type { Placement } from '../../../../src/operations/video-library/place.ts'
import type { PlannedItem } from '../../../../src/operations/video-library/saved-plan.ts'
import { formatTable } from '../../table.ts'
import type { Terminal } from '../../terminal.ts'

const RELOCATIONS = { copy: '📄 Copy to', move: '📁 Move to' }

/** Laid out as subx-cli's is, for the people and the scripts that know that. */
export function printPlacements(
  placements: Placement<PlannedItem>[],
  isDryRun: boolean,
  terminal: Terminal,
): void {
  if (placements.length === 0) return terminal.note('No matching file pairs found')
  const rows = placements.flatMap(({ intent: { kind, source, video }, target, error }, index) => {
    const below = [
      [`Subtitle ${index + 1}`, relative('.', source)],
      [`New name ${index + 1}`, basename(target)],
      ...(kind === 'rename' ? [] : [[RELOCATIONS[kind], relative('.', target)]]),
    ]
    return [
      [`${isDryRun ? '🔍' : error ? '✗' : '✓'} Video ${index + 1}`, relative('.', video)],
      ...below.map(([label = '', path = ''], at) => [
        `${at === below.length - 1 ? '└' : '├'} ${label}`,
        path,
      ]),
    ]
  })
  terminal.note('📋 File Matching Results')
  if (isDryRun) terminal.note('🔍 Preview mode (files will not be modified)')
  terminal.note(formatTable(['Type', 'Path'], rows))
  terminal.note(`Total processed ${placements.length} file mappings`)
}
