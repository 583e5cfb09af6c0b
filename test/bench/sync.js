// A cold sync of 45 minutes of 48 kHz stereo AAC beside ffmpeg's decoding alone, and at ten times the length.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseSrt, shift } from '../support/cues.js'
import { CLI, peakMemory, race, ratio, ROOT, run, seededRandom, toSrt } from './measure.js'

const RATE = 48_000
/** Whole AAC frames, about nine minutes. Longer programmes repeat it without encoding again. */
const PART_SAMPLES = 25_313 * 1024
const LATE_MS = 3000

/** The playground's sentences in random order, over noise so that the codec has real work. */
function createPart(path) {
  const media = join(ROOT, 'playground/media/tides')
  const speech = execFileSync(
    'ffmpeg',
    ['-v', 'error', '-i', `${media}.mp4`, '-ar', String(RATE), '-ac', '1', '-f', 's16le', '-'],
    { maxBuffer: 2 ** 28 },
  )
  const sentences = shift(parseSrt(readFileSync(`${media}.en.srt`, 'utf8')), -2400)
  const random = seededRandom(2)
  const audio = Buffer.alloc(PART_SAMPLES * 2)
  const byteAt = (ms) => 2 * Math.round((ms * RATE) / 1000)
  const cues = []
  for (
    let ms = 1000;
    byteAt(ms + 8000) < audio.length;
    ms = cues.at(-1).end + Math.round(100 + 2000 * random() ** 2)
  ) {
    const { start, end, text } = sentences[Math.floor(random() * sentences.length)]
    speech.copy(audio, byteAt(ms), byteAt(start), byteAt(end))
    cues.push({ start: ms, end: ms + end - start, text })
  }
  const noise = (seed) => ['-f', 'lavfi', '-i', `anoisesrc=c=pink:a=0.03:r=${RATE}:s=${seed}`]
  const mix = '[0]asplit[a][b];[a][1]amix=duration=first[l];[b][2]amix=duration=first[r];[l][r]join'
  run(
    [
      'ffmpeg',
      '-v',
      'error',
      '-f',
      's16le',
      '-ar',
      String(RATE),
      '-i',
      '-',
      ...noise(1),
      ...noise(2),
      '-filter_complex',
      mix,
      '-c:a',
      'aac',
      '-aac_coder',
      'fast',
      '-b:a',
      '128k',
      path,
    ],
    { input: audio },
  )
  return cues
}

export function benchSync(folder) {
  const path = (name) => join(folder, name)
  const part = createPart(path('part.aac'))
  // The encoder starts each part with one frame of silence.
  const [frameMs, partMs] = [1024, PART_SAMPLES + 1024].map((samples) => (samples * 1000) / RATE)
  process.env.XDG_CACHE_HOME = path('cache')
  process.chdir(folder)
  const forget = () => rmSync(path('cache'), { recursive: true, force: true })

  const [short, long] = [5, 50].map((parts) => {
    const media = path(`${parts}.m4a`)
    run([
      'ffmpeg',
      '-v',
      'error',
      '-i',
      `concat:${Array.from({ length: parts }, () => path('part.aac')).join('|')}`,
      '-c',
      'copy',
      media,
    ])
    const truth = Array.from({ length: parts }, (_, index) =>
      shift(part, Math.round(frameMs + index * partMs)),
    ).flat()
    writeFileSync(path(`${parts}.srt`), toSrt(shift(truth, LATE_MS)))
    const sync = [
      process.execPath,
      CLI,
      '--quiet',
      'sync',
      '-v',
      media,
      '-s',
      path(`${parts}.srt`),
      '--force',
      '-o',
      path('out.srt'),
    ]
    const decode = ['ffmpeg', '-v', 'error', '-i', media, '-ac', '1', '-ar', '16000', '-f', 'null', '-']
    const [decoding, cold] = race([decode, sync], parts === 5 ? 5 : 1, forget)
    const worstMs = Math.max(
      ...parseSrt(readFileSync(path('out.srt'), 'utf8')).map(({ start }, index) =>
        Math.abs(start - truth[index].start),
      ),
    )
    if (worstMs > 150) throw new Error(`The result is ${worstMs} ms off, so its speed means nothing.`)
    const [cached] = race([sync], 1)
    forget()
    return { decoding, cold, cached, MB: peakMemory(sync), 'ffmpeg MB': peakMemory(decode) }
  })
  const rounded = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value.toFixed(2))]))
  console.log('\nSync of 48 kHz stereo AAC, in seconds')
  console.table({ '45 minutes': rounded(short), '450 minutes': rounded(long) })
  ratio("Cold sync over ffmpeg's decoding", short.cold / short.decoding, 2.5)
  ratio('Peak MB, with ffmpeg', short.MB + short['ffmpeg MB'], 250)
  ratio('Memory at ten times the length', long.MB / short.MB, 1.5)
  process.chdir(ROOT)
}
