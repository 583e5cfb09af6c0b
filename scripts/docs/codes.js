// Renders the reference of error and warning codes from code-table.js.
import { ERRORS, FINDING_ERRORS, WARNINGS } from './code-table.js'
import { blocks, code, table } from './markdown.js'

const renderTable = (codes) =>
  table(
    ['Code', 'Meaning', 'What to do'],
    Object.entries(codes).map(([name, texts]) => [code(name), ...texts]),
  )

/** `errorKinds` maps each error code to its category and exit code. */
export function renderCodes(errorKinds) {
  const errors = Object.entries(ERRORS).map(([name, texts]) => {
    if (!errorKinds[name]) throw new Error(`${name} is in the table of errors, but has no exit code.`)
    return [code(name), String(errorKinds[name][1]), ...texts]
  })
  return blocks(
    '## Errors',
    table(['Code', 'Exit', 'Meaning', 'What to do'], errors),
    '### Errors that check finds',
    'These are the codes of single findings. The command itself then fails with `E_CHECK`.',
    renderTable(FINDING_ERRORS),
    '## Warnings',
    Object.entries(WARNINGS).flatMap(([title, codes]) => [`### ${title}`, renderTable(codes)]),
  )
}
