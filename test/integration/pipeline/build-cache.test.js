import { statSync, utimesSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

const MANIFEST = 'dist/cuesmith.manifest.json'

/** Each changes one input or output that the build cache depends on. */
const CHANGES = {
  'a source, with its size and time kept': (project) => {
    const { atime, mtime } = statSync(project.path(EN))
    project.replace(EN, 'number 1', 'number 0')
    utimesSync(project.path(EN), atime, mtime)
  },
  'a translation': (project) => project.replace(FR, 'fr: Line', 'Ma ligne'),
  'a record': (project) => project.replace(RECORD, 'text: "fr: Line number 1', 'text: "Autre'),
  'a deleted delivery': (project) => project.remove('dist/media/talk.fr.vtt'),
  'a changed delivery': (project) => project.write('dist/media/talk.en.vtt', 'WEBVTT'),
  'the manifest': (project) => project.remove(MANIFEST),
  'a sibling': (project) => project.write('media/talk.de.srt', srt(['Eins'])),
  'a source in a new folder': (project) => project.write('media/a/b/new.en.srt', srt(['New'])),
  'a removed source': (project) => project.remove(EN),
  'a new glossary': (project) => project.write('cuesmith.glossary.json', { talk: 'exposé' }),
  'the options': (project) => project.write('cuesmith.config.json', { formats: ['srt'] }),
  'a damaged cache': (project) => project.write('node_modules/.cache/cuesmith/index/build', 'x'),
}

test.each(Object.keys(CHANGES))(
  'after a change to %s, a build does what one with no cache does',
  async (name) => {
    const cached = await createTranslated()
    const fresh = await createTranslated()
    // Long enough for the files' times to be trusted.
    await sleep(80)
    await cached.rebuild()
    fresh.project.remove('node_modules')
    const outcomes = []
    for (const { project, config } of [cached, fresh]) {
      CHANGES[name](project)
      outcomes.push([await project.build(config), await project.build(config), project.snapshot()])
    }
    expect(outcomes[0]).toEqual(outcomes[1])
  },
)

test('an unchanged build looks at no video, repeats lasting warnings, and notices media', async () => {
  const project = createProject({ 'a.en.srt': LATE_SRT, 'b.en.srt': '1\n0:0:1,0 --> 0:0:2,0\nA\n\nB\n' })
  const config = { locales: ['fr'], engine: createEngine() }
  await project.build(config)
  const second = await project.build(config)
  const events = []
  expect(await project.build(config, { onProgress: (event) => events.push(event) })).toEqual(second)
  expect({ events, hasWarnings: second.warnings.length > 0 }).toEqual({ events: [], hasWarnings: true })
  project.write('a.mp4', readVideo())
  expect((await project.build(config)).tracks[0].sync.status).toBe('corrected')
})
