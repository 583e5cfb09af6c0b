import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/project.js'
import { describeApi } from './describe-api.js'

test('the public API is the one in api-report.txt; after an addition, run "npm test -- compatibility/api -u"', async () => {
  const report = join(ROOT, 'api-report.txt')
  // Vitest would write a missing snapshot and pass.
  expect(readFileSync(report, 'utf8')).not.toBe('')
  await expect(describeApi()).toMatchFileSnapshot(report)
})
