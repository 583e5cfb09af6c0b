import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { vtt } from '../../support/languages.js'
import { createProject } from '../../support/project.js'

const cue = (start, end, text) => ({ start: start * 1000, end: end * 1000, text })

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
