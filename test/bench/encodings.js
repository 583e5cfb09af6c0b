// How often the encoding of a short subtitle is guessed right.
//
//   node test/bench/encodings.js FOLDER
//
// FOLDER holds UTF-8 texts named by language (ru.txt, zh-TW.txt), one cue a line. Samples of five cues
// are written in each encoding that the language has had, and read back with and without its tag.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { detect } from 'chardet'
import iconv from 'iconv-lite'
import { createJiti } from 'jiti'

const { decodeText } = await createJiti(import.meta.url).import('../../src/text/decode.ts')

const SAMPLES = 100
const ENCODINGS = [
  ['en es pt fr de it nl sv da fi ca is', 'windows-1252'],
  ['fr fi', 'ISO-8859-15'],
  ['pl cs sk hu ro hr sl', 'windows-1250 ISO-8859-2'],
  ['ru bg', 'windows-1251 KOI8-R ISO-8859-5'],
  ['uk', 'windows-1251 KOI8-U'],
  ['sr', 'windows-1251'],
  ['el', 'windows-1253 ISO-8859-7'],
  ['tr', 'windows-1254'],
  ['he', 'windows-1255 ISO-8859-8'],
  ['ar', 'windows-1256 ISO-8859-6'],
  ['lt lv', 'windows-1257 ISO-8859-4'],
  ['et', 'windows-1257'],
  ['vi', 'windows-1258'],
  ['th', 'TIS-620'],
  ['ja', 'Shift_JIS EUC-JP'],
  ['ko', 'EUC-KR'],
  ['zh-CN', 'GBK'],
  ['zh-TW', 'Big5'],
]

/** windows-1258 has letters with hats and horns, and tones only as separate marks. */
const splitTones = (text) =>
  text
    .normalize('NFD')
    .replace(
      /(\p{L})([\u0323]?)([\u0302\u0306\u031b])/gu,
      (_, letter, dot, hat) => (letter + hat).normalize() + dot,
    )
const toSrt = (lines) =>
  lines
    .map((line, index) => `${index + 1}\r\n00:00:0${index},000 --> 00:00:0${index},900\r\n${line}\r\n`)
    .join('\r\n')

const [folder] = process.argv.slice(2)
const total = { samples: 0, tagged: 0, untagged: 0, unwarned: 0, chardet: 0 }
for (const file of readdirSync(folder)) {
  const language = file.replace(/\..*/, '')
  for (const encoding of ENCODINGS.flatMap(([tags, names]) =>
    tags.split(' ').includes(language) ? names.split(' ') : [],
  )) {
    const encode = (text) => iconv.encode(encoding === 'windows-1258' ? splitTones(text) : text, encoding)
    const lines = readFileSync(join(folder, file), 'utf8')
      .split('\n')
      .filter((line) => line && iconv.decode(encode(line), encoding).normalize() === line)
    const row = { samples: 0, tagged: 0, untagged: 0, unwarned: 0, chardet: 0 }
    for (let first = 0; first + 5 <= lines.length; first += Math.max(5, Math.floor(lines.length / SAMPLES))) {
      const text = toSrt(lines.slice(first, first + 5))
      if (!/\P{ASCII}/u.test(text)) continue
      const bytes = encode(text)
      const tagged = await decodeText(bytes, { language })
      const untagged = await decodeText(bytes)
      const plain = detect(bytes) ?? ''
      row.samples++
      row.tagged += tagged.text === text
      row.untagged += untagged.text === text
      row.unwarned += untagged.text !== text && !untagged.doubt
      row.chardet += iconv.encodingExists(plain) && iconv.decode(bytes, plain) === text
    }
    if (row.tagged < row.samples || row.untagged < row.samples) console.log(`${file} as ${encoding}:`, row)
    for (const key of Object.keys(total)) total[key] += row[key]
  }
}
const share = (key) => `${((100 * total[key]) / total.samples).toFixed(2)}%`
console.log(
  `${total.samples} samples. Right with a tag ${share('tagged')}, without ${share('untagged')}; wrong with no warning ${share('unwarned')}; chardet alone ${share('chardet')}.`,
)
