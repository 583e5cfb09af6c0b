// What transcription and captioning tools export. Each sample holds `EXPORTED_CUES`, to within a few frames.

export const EXPORTED_CUES = [
  { start: 2000, end: 4000, text: 'The café opens at six.' },
  { start: 6000, end: 8000, text: 'Bring a warm coat.' },
]

const withParity = (byte) => (byte.toString(2).replaceAll('0', '').length % 2 === 0 ? byte | 0x80 : byte)
const hex = (bytes) => Buffer.from(bytes.map(withParity)).toString('hex')

/** CEA-608's control codes, each sent twice. */
export const CODES = Object.fromEntries(
  Object.entries({
    load: [0x14, 0x20],
    backspace: [0x14, 0x21],
    rollUp: [0x14, 0x25],
    paint: [0x14, 0x29],
    erase: [0x14, 0x2c],
    newRow: [0x14, 0x2d],
    clear: [0x14, 0x2e],
    show: [0x14, 0x2f],
    row1: [0x11, 0x50],
    row14: [0x14, 0x50],
    row15: [0x14, 0x70],
    italics: [0x11, 0x2e],
    plain: [0x11, 0x20],
    note: [0x11, 0x37],
    uUmlaut: [0x12, 0x25],
    secondLoad: [0x1c, 0x20],
    secondShow: [0x1c, 0x2f],
  }).map(([name, bytes]) => [name, `${hex(bytes)} ${hex(bytes)}`]),
)

/** A text as byte pairs. */
export const pairs = (text) =>
  text
    .replaceAll('é', '\\')
    .match(/..?/g)
    .map((two) => hex([two.charCodeAt(0), two.charCodeAt(1) || 0]))
    .join(' ')

/** Takes lines of a timecode and then codes or pairs. */
export const scc = (...lines) =>
  `Scenarist_SCC V1.0\n\n${lines.map(([time, ...words]) => `${time}\t${words.join(' ')}\n`).join('\n')}`

const pretty = (value) => `${JSON.stringify(value, undefined, 2)}\n`
const segments = EXPORTED_CUES.map(({ start, end, text }, id) => ({
  id,
  start: start / 1000,
  end: end / 1000,
  text: ` ${text}`,
  tokens: [50_364, 440],
}))

/** By extension, and then any word that tells two of them apart. */
export const EXPORTS = {
  'whisper.json': pretty({ text: segments.map(({ text }) => text).join(''), segments, language: 'en' }),
  'list.json': pretty(segments),
  'cpp.json': pretty({
    model: { type: 'base' },
    transcription: EXPORTED_CUES.map(({ start, end, text }) => ({ offsets: { from: start, to: end }, text })),
  }),
  'pipeline.json': pretty({
    speakers: [],
    chunks: segments.map(({ start, end, text }) => ({ timestamp: [start, end], text })),
  }),
  'own.json': pretty({ cues: EXPORTED_CUES }),
  'talk.json3': pretty({
    wireMagic: 'pb3',
    pens: [{}],
    events: EXPORTED_CUES.map(({ start, end, text }) => ({
      tStartMs: start,
      dDurationMs: end - start,
      segs: [{ utf8: text }],
    })),
  }),
  'talk.srv3': `<?xml version="1.0" encoding="utf-8" ?><timedtext format="3">\n<body>\n${EXPORTED_CUES.map(
    ({ start, end, text }) => `<p t="${start}" d="${end - start}">${text}</p>\n`,
  ).join('')}</body>\n</timedtext>\n`,
  'talk.scc': scc(
    ['00:00:01;15', CODES.load, CODES.row15, pairs(EXPORTED_CUES[0].text), CODES.show],
    ['00:00:04;00', CODES.erase],
    ['00:00:05;17', CODES.load, CODES.row15, pairs(EXPORTED_CUES[1].text), CODES.show],
    ['00:00:08;00', CODES.erase],
  ),
  'talk.itt': `<?xml version="1.0" encoding="UTF-8"?>
<tt xmlns="http://www.w3.org/ns/ttml" xmlns:ttp="http://www.w3.org/ns/ttml#parameter" xml:lang="en" ttp:timeBase="smpte" ttp:frameRate="30" ttp:frameRateMultiplier="1000 1001" ttp:dropMode="dropNTSC">
<body><div>
<p begin="00:00:02:00" end="00:00:04:00">${EXPORTED_CUES[0].text}</p>
<p begin="00:00:06:00" end="00:00:08:00">${EXPORTED_CUES[1].text}</p>
</div></body></tt>
`,
}

/** With times to the nearest tenth of a second, since some formats count in frames. */
export const roughly = (cues) =>
  cues.map(({ start, end, text }) => ({
    start: Math.round(start / 100) * 100,
    end: Math.round(end / 100) * 100,
    text,
  }))
