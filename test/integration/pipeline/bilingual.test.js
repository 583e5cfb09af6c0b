import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const cue = (start, end, text) => ({ start: start * 1000, end: end * 1000, text })
const FILES = {
  'a.en.srt': srt([cue(1, 3, 'The sea rises'), cue(3, 5, 'and falls.'), cue(6, 8, 'Why?')]),
  'a.es.srt': srt([cue(1, 5, 'El mar sube y baja.'), cue(6, 8, '¿Por qué?')]),
}

test('a bilingual track has the source under each cue, also where a person cut the cues otherwise', async () => {
  const project = createProject(FILES)
  const config = { locales: ['fr'], engine: createEngine(), outDir: 'out' }
  await project.build({ ...config, bilingual: true })
  expect(project.texts('out/a.fr.bilingual.vtt')[0]).toBe('fr: The sea rises\nThe sea rises')
  expect(project.texts('out/a.es.bilingual.vtt')).toEqual([
    'El mar sube y baja.\nThe sea rises and falls.',
    '¿Por qué?\nWhy?',
  ])
  const { sources } = JSON.parse(project.read('out/cuesmith.manifest.json'))
  expect(sources['a.en.srt'].map(({ label }) => label).slice(3)).toEqual([
    'Français + English',
    'Español + English',
  ])

  await project.build({ ...config, bilingual: ['es'] })
  expect(Object.keys(project.snapshot('out')).filter((file) => file.includes('bilingual'))).toEqual([
    'out/a.es.bilingual.vtt',
  ])
})
