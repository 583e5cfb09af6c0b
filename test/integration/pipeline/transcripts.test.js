// Bilingual tracks and transcripts.
import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { vtt } from '../../support/languages.js'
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

async function transcribe(file, text) {
  const project = createProject({ [file]: text })
  await project.build({ outDir: 'out', transcripts: ['html', 'json'] })
  const { paragraphs } = JSON.parse(project.read('out/a.en.transcript.json'))
  return { paragraphs, html: project.read('out/a.en.transcript.html') }
}

test('a transcript joins cues into paragraphs, and starts one at a new speaker or a pause', async () => {
  const { paragraphs } = await transcribe(
    'a.en.vtt',
    vtt([
      cue(1, 3, '<v Host>The sea <i>rises</i>'),
      cue(3, 5, '<v Host>and\nfalls.'),
      cue(5, 6, '<v Guest>Why?'),
      cue(70, 72, 'Nobody knows.'),
    ]),
  )
  expect(paragraphs).toEqual([
    { startMs: 1000, endMs: 5000, speaker: 'Host', text: 'The sea rises and falls.' },
    { startMs: 5000, endMs: 6000, speaker: 'Guest', text: 'Why?' },
    { startMs: 70_000, endMs: 72_000, speaker: 'Guest', text: 'Nobody knows.' },
  ])
})

test('speakers are also read from labels, which "Note:" is not', async () => {
  const texts = ['HOST: Welcome.', 'Note: this is old.', 'It still holds.', '>> Thank you.', 'Go on.']
  const { paragraphs } = await transcribe('a.en.srt', srt(texts))
  expect(paragraphs.map(({ speaker, text }) => ({ speaker, text }))).toEqual([
    { speaker: 'HOST', text: 'Welcome. Note: this is old. It still holds.' },
    { speaker: undefined, text: 'Thank you. Go on.' },
  ])
})

test('in HTML, text stays text', async () => {
  const { html } = await transcribe('a.en.vtt', vtt([cue(65, 67, '<v A&amp;B>Type &lt;script&gt; now.')]))
  expect(html).toBe(
    '<div class="transcript" lang="en" dir="ltr">\n' +
      '  <p data-start-ms="65000" data-end-ms="67000"><time datetime="PT65S">1:05</time> <b class="speaker">A&#38;B</b> Type &#60;script> now.</p>\n' +
      '</div>\n',
  )
})
