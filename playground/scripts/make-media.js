// Makes the video and its two subtitle files from script.txt. It needs espeak-ng and ffmpeg. Its
// output is committed, so run it only after changing the script.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const RATE = 22_050
/** The files are out of time on purpose, and differently, so that there is something to sync. */
const ERROR_MS = { en: 2400, ar: -1200 }
const media = join(import.meta.dirname, '../media')

function speak(text) {
  const wav = execFileSync('espeak-ng', ['-v', 'en-gb', '-s', '150', '--stdout', text])
  const samples = new Int16Array(new Uint8Array(wav.subarray(44)).buffer)
  const isLoud = (sample) => Math.abs(sample) > 300
  return samples.subarray(samples.findIndex(isLoud), samples.findLastIndex(isLoud))
}

function narrate() {
  const cues = []
  const chapters = []
  let ms = 1000
  for (const line of readFileSync(join(import.meta.dirname, 'script.txt'), 'utf8').split('\n')) {
    if (line.startsWith('## ')) {
      chapters.push({ title: line.slice(3), startMs: chapters.length === 0 ? 0 : ms })
      ms += 1800
    } else if (line.includes('|') && !line.startsWith('#')) {
      const [en, ar] = line.split(' | ')
      const samples = speak(en)
      const endMs = ms + (samples.length * 1000) / RATE
      cues.push({ en, ar, samples, startMs: ms, endMs })
      ms = endMs + (en.endsWith(',') ? 500 : 950 + ((en.length * 37) % 800))
    }
  }
  return { cues, chapters, totalMs: ms + 2000 }
}

function writeSubtitle(cues, language) {
  const clock = (ms) => new Date(ms + ERROR_MS[language]).toISOString().slice(11, 23).replace('.', ',')
  const blocks = cues.map(
    (cue, index) =>
      `${index + 1}\n${clock(cue.startMs - 50)} --> ${clock(cue.endMs + 300)}\n${cue[language]}\n`,
  )
  writeFileSync(join(media, `tides.${language}.srt`), blocks.join('\n'))
}

function writeVideo({ cues, chapters, totalMs }) {
  const audio = new Int16Array(Math.ceil((totalMs * RATE) / 1000))
  for (const { samples, startMs } of cues) audio.set(samples, Math.round((startMs * RATE) / 1000))
  const titles = chapters.map(({ title, startMs }, index) => {
    const shown = `between(t,${startMs / 1000},${(chapters[index + 1]?.startMs ?? totalMs) / 1000 - 0.01})`
    return `drawtext=text='${title}':font='Noto Serif':fontsize=46:fontcolor=0xf4efe3:x=70:y=110:enable='${shown}'`
  })
  // Night sky, a moon, and a sea whose level follows a slow tide.
  const moon = 'clip(40-hypot(X-790,Y-120),0,1)'
  const sky = (top, bottom, light) => `lerp(lerp(${top},${bottom},Y/H),${light},${moon})`
  const wave = 'clip(Y-14-9*sin(X/48),0,1)'
  const graph = [
    `color=s=960x540:r=5:d=0.2,format=rgb24,geq=r='${sky(9, 38, 244)}':g='${sky(20, 70, 239)}':b='${sky(44, 110, 227)}',loop=-1:1[sky]`,
    `color=s=1280x300:r=5:d=0.2,format=rgba,geq=r=14:g='104-Y/5':b='132-Y/5':a='255*${wave}',loop=-1:1[sea]`,
    `[sky][sea]overlay=x='-mod(t*10,96*PI)':y='340+50*cos(t/14)',${titles.join(',')},format=yuv420p[picture]`,
  ]
  const folder = mkdtempSync(join(tmpdir(), 'playground-'))
  writeFileSync(join(folder, 'speech.raw'), audio)
  const input = [
    '-f',
    's16le',
    '-ar',
    String(RATE),
    '-i',
    join(folder, 'speech.raw'),
    '-filter_complex',
    graph.join(';'),
  ]
  const codecs = [
    '-c:v',
    'libx264',
    '-crf',
    '30',
    '-preset',
    'veryslow',
    '-g',
    '100',
    '-c:a',
    'aac',
    '-b:a',
    '24k',
    '-movflags',
    '+faststart',
  ]
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-y',
    ...input,
    '-map',
    '[picture]',
    '-map',
    '0:a',
    '-t',
    String(totalMs / 1000),
    ...codecs,
    join(media, 'tides.mp4'),
  ])
  rmSync(folder, { recursive: true })
}

const narration = narrate()
for (const language of Object.keys(ERROR_MS)) writeSubtitle(narration.cues, language)
writeVideo(narration)
