import { expect, test } from 'vitest'
import { createCommitted, createCommittedByHook } from '../../support/repository.js'

const EN = 'l/en.json'
const FR = 'l/fr.json'
const createCatalogs = (create = createCommitted, options) =>
  create('git', {
    files: { [EN]: { a: 'One' } },
    config: { catalogs: [{ source: EN, target: 'l/[locale].json' }] },
    ...options,
  })

test('a staged catalog is translated into the commit, also in a package of a monorepo', async () => {
  const { repo, model } = await createCatalogs(createCommittedByHook, { folder: 'app' })
  repo.write(`app/${EN}`, { a: 'One', b: 'Two' })
  await repo.commitWithHook('-a')
  expect({
    sent: model.takeSent(),
    committed: JSON.parse(repo.committed(`app/${FR}`)),
    status: repo.status(),
  }).toEqual({ sent: ['Two'], committed: { a: 'tr: One', b: 'tr: Two' }, status: [] })
})

test('unstaged messages and corrections stay out of the commit, and nothing is paid for twice', async () => {
  const { repo, model } = await createCatalogs()
  repo.write(EN, { a: 'One', b: 'Two' })
  repo.git('add', EN)
  repo.write(EN, { a: 'One', b: 'Two', c: 'Three' })
  repo.write(FR, { a: 'Un' })
  await repo.commitWithHook()
  expect({ committed: JSON.parse(repo.committed(FR)), working: JSON.parse(repo.read(FR)) }).toEqual({
    committed: { a: 'tr: One', b: 'tr: Two' },
    working: { a: 'Un' },
  })
  await repo.build()
  expect({ sent: model.takeSent(), working: JSON.parse(repo.read(FR)) }).toEqual({
    sent: ['Two', 'Three'],
    working: { a: 'Un', b: 'tr: Two', c: 'tr: Three' },
  })
})

test('a malformed catalog stops the commit', async () => {
  const { repo } = await createCatalogs()
  repo.write(FR, '{\n"a": }')
  expect(await repo.commitWithHook('-a')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('l/fr.json:2'),
  })
})
