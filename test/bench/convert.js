// SRT to WebVTT, whole process, beside the npm package `subtitle` and ffmpeg; and how time grows with size.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, peakMemory, race, ratio, ROOT, run, seededRandom, toSrt } from './measure.js'

const WORDS =
  'the tide comes in twice a day and leaves the boats on wet sand while we wait for café doors to open'.split(
    ' ',
  )

/** One or two lines of ordinary length, and italics in every tenth cue. */
function createCues(length) {
  const random = seededRandom(1)
  const line = () =>
    Array.from({ length: 4 + random() * 5 }, () => WORDS[Math.floor(random() * WORDS.length)]).join(' ')
  return Array.from({ length }, (_, index) => {
    const text = random() < 0.5 ? line() : `${line()}\n${line()}`
    return { start: index * 3000, end: index * 3000 + 2400, text: index % 10 === 0 ? `<i>${text}</i>` : text }
  })
}

const PEER = `const { parseSync, stringifySync } = require(${JSON.stringify(join(ROOT, 'node_modules/subtitle'))})
const fs = require('node:fs')
fs.writeFileSync(process.argv[3], stringifySync(parseSync(fs.readFileSync(process.argv[2], 'utf8')), { format: 'WebVTT' }))`

/** One cue made of a piece of markup that is opened again and again. */
const HOSTILE = {
  srt: (size) => `1\n00:00:01,000 --> 00:00:02,000\n${'<i><b></i>{\\<font '.repeat(size)}`,
  vtt: (size) => `WEBVTT\n\n00:01.000 --> 00:02.000\n${'<c.a><v &a\n\n'.repeat(size)}`,
  ass: (size) =>
    `[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,A,,0,0,0,,${'{\\i1}a{\\t(\\b1},\\{'.repeat(size)}`,
  smi: (size) => `<SAMI>${'<!-- <sync <P><i>a'.repeat(size)}<SYNC Start=1>a`,
  ttml: (size) => `<tt><body><p begin="1s" end="2s">${'&nbsp;<br> a & b <'.repeat(size)} </p></body></tt>`,
}

export function benchConvert(folder) {
  const path = (name) => join(folder, name)
  const ours = (input, format = 'vtt', output = `out.${format}`) => [
    process.execPath,
    CLI,
    '--quiet',
    'convert',
    path(input),
    '--format',
    format,
    '--fps',
    '25',
    '--force',
    '-o',
    path(output),
  ]
  for (const length of [10_000, 100_000]) writeFileSync(path(`${length}.srt`), toSrt(createCues(length)))
  writeFileSync(path('peer.cjs'), PEER)
  const commands = {
    cuesmith: ours('100000.srt'),
    subtitle: [process.execPath, path('peer.cjs'), path('100000.srt'), path('peer.vtt')],
    ffmpeg: ['ffmpeg', '-v', 'error', '-y', '-i', path('100000.srt'), path('ffmpeg.vtt')],
    'cuesmith, 10,000 cues': ours('10000.srt'),
  }
  const seconds = race(Object.values(commands), 7)
  console.log('\nSRT to WebVTT, 100,000 cues')
  console.table(
    Object.fromEntries(
      Object.entries(commands).map(([name, command], index) => [
        name,
        { seconds: Number(seconds[index].toFixed(3)), MB: peakMemory(command) },
      ]),
    ),
  )
  ratio('cuesmith over subtitle', seconds[0] / seconds[1], 0.67)
  ratio('Ten times the cues', seconds[0] / seconds[3], 12)

  const growth = (small, large) => race([ours(large), ours(small)], 1).reduce((a, b) => a / b)
  for (const format of ['vtt', 'ass', 'ttml', 'smi', 'sbv', 'sub', 'lrc']) {
    for (const length of [10_000, 100_000]) run(ours(`${length}.srt`, format, `${length}.${format}`))
    ratio(`Ten times the cues, from ${format}`, growth(`10000.${format}`, `100000.${format}`), 12)
  }
  for (const [format, create] of Object.entries(HOSTILE)) {
    for (const size of [10_000, 100_000]) writeFileSync(path(`hostile${size}.${format}`), create(size))
    ratio(
      `Ten times the malformed markup, in ${format}`,
      growth(`hostile10000.${format}`, `hostile100000.${format}`),
      12,
    )
  }
}
