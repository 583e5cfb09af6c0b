// The hook in the root of a workspace, whose records are stored in its packages.
import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createCommittedByHook, createRepository } from '../../support/repository.js'

const EN = 'packages/media/a.en.srt'
const FR = 'packages/media/a.fr.srt'
const RECORD = 'packages/media/.cuesmith/a.en.srt.fr.record'
const files = {
  'package.json': { workspaces: ['packages/*'] },
  'packages/media/package.json': {},
  [EN]: srt(['One', 'Two']),
}

test("a package's record is committed with its translation", async () => {
  const { repo, model } = await createCommittedByHook('git', { files })
  repo.replace(EN, 'Two', 'Three')
  await repo.commitWithHook('-a')
  expect({ sent: model.takeSent(), status: repo.status() }).toEqual({ sent: ['Three'], status: [] })
  expect(repo.committed(RECORD)).toContain('tr: Three')
})

test('a translation and a record that nobody staged join the commit, for free', async () => {
  const { repo, model } = await createRepository('git', { files })
  await repo.build()
  model.takeSent()
  repo.git('add', '.', ':!packages/media/.cuesmith', `:!${FR}`)
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), status: repo.status() }).toEqual({ sent: [], status: [] })
})

test('what a build has translated since the last commit is not paid for again', async () => {
  const { repo, model } = await createCommittedByHook('git', { files })
  repo.replace(EN, 'Two', 'Three')
  await repo.build()
  repo.git('add', EN)
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), status: repo.status() }).toEqual({ sent: ['Three'], status: [] })
  expect(repo.committed(FR)).toContain('tr: Three')
})

test('what the hook translates is not paid for again, where the working record has more', async () => {
  const { repo, model } = await createCommittedByHook('git', { files })
  repo.write(EN, srt(['One', 'Two', 'Draft']))
  await repo.build()
  repo.write(EN, srt(['One', 'Two', 'Three']))
  repo.git('add', EN)
  repo.write(EN, srt(['One', 'Two', 'Three', 'Draft']))
  await repo.commitWithHook()
  await repo.build()
  expect(model.takeSent()).toEqual(['Draft', 'Three'])
})
