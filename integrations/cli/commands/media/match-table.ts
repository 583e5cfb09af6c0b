// The table of renames that `match` and `cache apply` print.
import { basename, relative } from 'node:path'
import type { MatchPlacement } from '../../../../src/operations/video-library/index.ts'
import { formatTable } from '../../table.ts'
import type { Terminal } from '../../terminal.ts'

const RELOCATIONS = { copy: '📄 Copy to', move: '📁 Move to' }

function toRows({ intent, target, error }: MatchPlacement, number: number, isDryRun: boolean): string[][] {
  const { kind, source, video } = intent
  const outcome = error ? '✗' : '✓'
  const rows = [
    [`${isDryRun ? '🔍' : outcome} Video ${number}`, relative('.', video)],
    [`├ Subtitle ${number}`, relative('.', source)],
    [`${kind === 'rename' ? '└' : '├'} New name ${number}`, basename(target)],
  ]
  if (kind !== 'rename') rows.push([`└ ${RELOCATIONS[kind]}`, relative('.', target)])
  return rows
}

/** The layout is that of subx-cli's `match`, so that scripts which read its output keep working. */
export function printPlacements(placements: MatchPlacement[], isDryRun: boolean, terminal: Terminal): void {
  if (placements.length === 0) return terminal.note('No matching file pairs found')
  const rows = placements.flatMap((placement, index) => toRows(placement, index + 1, isDryRun))
  terminal.note('📋 File Matching Results')
  if (isDryRun) terminal.note('🔍 Preview mode (files will not be modified)')
  terminal.note(formatTable(['Type', 'Path'], rows))
  terminal.note(`Total processed ${placements.length} file mappings`)
}
