// Runs the real linter, with our rule for layers, on imports that it must refuse.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createProject, ROOT, start } from '../../support/project.js'

const importing = (from) => `export { a as b } from '${from}'\nexport const a = 1\n`

const REFUSED = {
  'src/text/a.ts': importing('../subtitles/model.ts'),
  'src/store/a.ts': importing('../pipeline/run.ts'),
  'src/store/later.ts': "export const load = () => import('../pipeline/run.ts')\n",
  'src/sync/types.ts': "export type { Run } from '../pipeline/run.ts'\n",
  'src/pipeline/a.ts': importing('../../integrations/cli/terminal.ts'),
  'src/pipeline/git.ts': importing('simple-git'),
  'src/plan/a.ts': importing('../fs/files.ts'),
  'integrations/studio/a.ts': importing('../cli/terminal.ts'),
  'integrations/unplugin/a.ts': importing('../../src/pipeline/run.ts'),
  'integrations/browser/a.ts': importing('../../src/text/words.ts'),
  'src/media/ring-1.ts': importing('./ring-2.ts'),
  'src/media/ring-2.ts': importing('./ring-1.ts'),
}

test('imports that point up or in a circle fail the lint, and those that point down pass', async () => {
  const { root } = createProject({
    ...REFUSED,
    'integrations/cli/down.ts': importing('../../src/index.ts'),
    'src/pipeline/down.ts': importing('../fs/files.ts'),
    'src/store/down.ts': importing('../text/words.ts'),
    '.oxlintrc.json': readFileSync(join(ROOT, '.oxlintrc.json')),
    'scripts/lint-layers.js': readFileSync(join(ROOT, 'scripts/lint-layers.js')),
  })
  const oxlint = [join(ROOT, 'node_modules/oxlint/bin/oxlint'), '--format', 'json']
  const { diagnostics } = JSON.parse((await start(process.execPath, oxlint, { cwd: root }).done).stdout)
  expect(diagnostics.map(({ filename }) => filename).sort()).toEqual(Object.keys(REFUSED).sort())
})
