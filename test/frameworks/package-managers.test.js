import { expect, test } from 'vitest'
import { describeSite, oneCue } from './suite.js'

const VITE = {
  build: 'vite build --base /site/',
  preview: 'vite preview --base /site/ --host 127.0.0.1 --port PORT',
  dev: 'vite dev --base /site/ --host 127.0.0.1 --port PORT',
  hasTag: false,
}

describeSite('yarn-pnp', {
  ...VITE,
  manager: 'yarn',
  more(getProject, configure) {
    test('the command line runs', async () => {
      await configure()
      getProject().write('media/talk.en.srt', oneCue('Again'))
      await getProject().run('cuesmith build')
      expect(getProject().texts('media/talk.fr.srt')).toEqual(['tr: Again'])
    })
  },
})

describeSite('pnpm-workspace', {
  ...VITE,
  manager: 'pnpm',
  app: 'apps/web',
  media: 'packages/media',
  more(getProject, configure) {
    test("another app shares the package's records, and fails in CI on what is stale", async () => {
      const project = getProject()
      const model = await configure()
      const inCi = { app: 'apps/admin', env: { CI: 'true' } }
      await project.run(VITE.build)
      await project.run(VITE.build, inCi)
      expect({
        ofPackage: project.has('packages/media/.cuesmith/talk.en.srt.fr.record'),
        ofRoot: project.has('.cuesmith/packages/media/talk.en.srt.fr.record'),
        ofApp: project.has('apps/admin/.cuesmith/@parent'),
      }).toEqual({ ofPackage: true, ofRoot: false, ofApp: false })

      model.takeSent()
      project.write('packages/media/talk.en.srt', oneCue('Changed'))
      expect({ ...(await project.attempt(VITE.build, inCi)), sent: model.takeSent() }).toEqual({
        code: 1,
        output: expect.stringContaining('packages/media/talk.fr.srt: 1 cue to translate'),
        sent: [],
      })
    })
  },
})
