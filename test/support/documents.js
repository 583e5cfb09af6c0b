// Random subtitle documents, for property tests.
import fc from 'fast-check'

/** Pieces that mean something in some format. */
export const PIECES = [
  ...'a word é 字 🌊 ש 12 & &amp; &nbsp &#65; < > <i> </i> <b <3 <br> <c> </c> <!-- --> - { } {\\an8} {y:i} {i} {/i} \\ \\N \\h / [br] [00:01.00] <00:01.000> ]]> " , : ; NOTE WEBVTT Dialogue: {1}{2}'.split(
    ' ',
  ),
  '00:00:01,000 --> 00:00:02,000',
  '10:30:00 → 11:00:00',
  '1.2.3 -> 1.2.4',
  '0:00:01.000,0:00:02.000',
  '<SYNC Start=1>',
  ' ',
  ' ',
]
const words = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join('').replace(/ +/g, ' ').trim() || 'a')
const style = fc.record(
  {
    italic: fc.constant(true),
    bold: fc.constant(true),
    underline: fc.constant(true),
    color: fc.constantFrom('#ffff00', '#12ab9c'),
  },
  { requiredKeys: [] },
)
const piece = fc.oneof(
  words,
  fc.record({ kind: fc.constant('span'), style, children: words.map((text) => [text]) }),
)
const content = fc
  .array(fc.tuple(fc.constantFrom('', ' ', '\n'), piece), { minLength: 1, maxLength: 4 })
  .map((pairs) => pairs.flat().slice(1).filter(Boolean))
/** In whole frames at 25 a second, which every format can hold. */
export const documents = fc
  .array(fc.tuple(fc.nat(90_000), fc.integer({ min: 1, max: 200 }), content), { minLength: 1, maxLength: 4 })
  .map((items) => {
    let endMs = 80
    const cues = items.map(([pause, length, nodes]) => ({
      startMs: (endMs += 40 * pause),
      endMs: (endMs += 40 * length),
      content: nodes,
    }))
    return { format: 'none', cues, fps: 25, uses: new Set() }
  })
