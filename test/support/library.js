// Makes small real videos with ffmpeg, and inspects them with ffprobe.
import { execFileSync } from 'node:child_process'
import { chmodSync, readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { lines, srt } from './cues.js'
import { ffmpeg } from './media.js'
import { createProject } from './project.js'

export const SPANISH = [
  'Cuando llegamos al puerto, el barco ya había salido.',
  'Nadie nos dijo que los horarios cambian durante el invierno.',
  'Tuvimos que esperar toda la noche en una pequeña estación.',
  'Por la mañana, un pescador nos ofreció llevarnos hasta la isla.',
  'Durante el viaje nos contó la historia de su familia y de su pueblo.',
]

/** One picture subtitle of a single pixel, and its removal, as Blu-ray's PGS segments. */
function pictureSubtitle() {
  const segment = (seconds, type, hex) => {
    const body = Buffer.from(hex.replaceAll(' ', ''), 'hex')
    const head = Buffer.alloc(13)
    head.write('PG')
    head.writeUInt32BE(seconds * 90_000, 2)
    head.writeUInt8(type, 10)
    head.writeUInt16BE(body.length, 11)
    return Buffer.concat([head, body])
  }
  return Buffer.concat([
    segment(1, 0x16, '0040 0040 10 0000 80 00 00 01 0000 00 00 0000 0000'),
    segment(1, 0x14, '00 00 01 eb 80 80 ff'),
    segment(1, 0x15, '0000 00 c0 000007 0001 0001 01 0000'),
    segment(1, 0x80, ''),
    segment(2, 0x16, '0040 0040 10 0001 00 00 00 00'),
    segment(2, 0x80, ''),
  ])
}

function encode(project, file, tracks, isRich) {
  const part = (name, content) => {
    project.write(`node_modules/parts/${name}`, content)
    return project.path(`node_modules/parts/${name}`)
  }
  const inputs = ['testsrc=size=64x64:rate=5:duration=12', 'sine=duration=12'].flatMap((source) => [
    '-f',
    'lavfi',
    '-i',
    source,
  ])
  const options = ['-map', '0', '-map', '1', '-map', '1', '-c:v', 'mpeg4', '-bf', '2', '-c:a', 'aac']
  options.push('-disposition:a:0', '0', '-disposition:a:1', 'default', '-metadata:s:a:1', 'language=jpn')
  tracks.forEach(({ language, texts = lines(3), disposition = '0', codec }, at) => {
    inputs.push('-i', codec === 'pgs' ? part(`${at}.sup`, pictureSubtitle()) : part(`${at}.srt`, srt(texts)))
    const encoder = codec === 'pgs' ? 'copy' : (codec ?? (file.endsWith('.mp4') ? 'mov_text' : 'srt'))
    options.push('-map', `${at + 2}`, `-c:s:${at}`, encoder, `-disposition:s:${at}`, disposition)
    if (language) options.push(`-metadata:s:s:${at}`, `language=${language}`)
  })
  if (isRich) {
    const chapters =
      ';FFMETADATA1\ntitle=A film\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=5000\ntitle=One\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=5000\nEND=12000\ntitle=Two\n'
    inputs.push('-i', part('chapters.txt', chapters))
    const cover = ffmpeg('-f', 'lavfi', '-i', 'color=red:size=16x16', '-frames:v', '1', '-f', 'mjpeg', '-')
    options.push(
      '-map_metadata',
      `${tracks.length + 2}`,
      '-attach',
      part('face.ttf', 'The bytes of a font'),
      '-attach',
      part('cover.jpg', cover),
    )
    options.push('-metadata:s:t:0', 'mimetype=font/ttf', '-metadata:s:t:1', 'mimetype=image/jpeg')
  }
  project.write(file, '')
  ffmpeg(...inputs, ...options, project.path(file))
  return readFileSync(project.path(file))
}

// Starting ffmpeg is most of what these tests cost, so no video is made or inspected twice.
const videoCache = new Map()
const inspectionCache = new Map()

/** A track is `{ language, texts, disposition, codec }`; `pgs` is pictures. `isRich` adds chapters, a font and a cover. */
export function makeVideo(project, file, tracks = [], { isRich = false } = {}) {
  const key = JSON.stringify([extname(file), tracks, isRich])
  if (!videoCache.has(key)) videoCache.set(key, encode(project, file, tracks, isRich))
  project.write(file, videoCache.get(key))
}

const FILM_TRACKS = [
  { language: 'eng', disposition: 'forced', texts: ['A sign'] },
  { language: 'ger', codec: 'ass', disposition: 'default' },
  { language: 'eng', disposition: 'hearing_impaired' },
  { language: 'ita', codec: 'pgs' },
  { texts: SPANISH },
]

/** A project with one video that has every kind of track. `before` is what `inspect` returns for it. */
export function createFilm() {
  const project = createProject()
  const film = 'Film -1.mkv'
  makeVideo(project, film, FILM_TRACKS, { isRich: true })
  return { project, film, before: inspect(project, film) }
}

/** Each stream with the hash of its packets and their times, then the chapters and the title. */
export function inspect(project, file) {
  const content = readFileSync(project.path(file), 'latin1')
  if (!inspectionCache.has(content)) inspectionCache.set(content, describe(project.path(file)))
  return structuredClone(inspectionCache.get(content))
}

function describe(path) {
  const asked =
    '-v error -of json -show_streams -show_chapters -show_format -show_packets -show_data_hash md5'.split(' ')
  const { streams, chapters, format, packets } = JSON.parse(
    execFileSync('ffprobe', [...asked, path], { maxBuffer: 2 ** 28 }),
  )
  return {
    title: format.tags?.title,
    chapters: chapters.map(({ start_time, end_time, tags }) => [start_time, end_time, tags.title]),
    streams: streams.map(({ index, codec_name, disposition, tags = {}, extradata_hash }) => ({
      codec: codec_name,
      language: tags.language,
      name: tags.filename,
      flags: Object.keys(disposition).filter((flag) => disposition[flag]),
      header: extradata_hash,
      packets: packets
        .filter(({ stream_index }) => stream_index === index)
        .map(({ pts_time, data_hash }) => `${pts_time} ${data_hash}`)
        .join(),
    })),
  }
}

/**
 * An environment in which the real ffmpeg and ffprobe run, and cuesmith is killed after the given call of them.
 * A call that changes no file is not counted, since a kill after it would test nothing new.
 */
export function killedAfterCall(project, call) {
  project.write('node_modules/bin/calls', '')
  for (const tool of ['ffmpeg', 'ffprobe']) {
    const script = `#!/bin/sh
calls="$(dirname "$0")/calls"
PATH="$REAL_PATH" ${tool} "$@"; status=$?
find . -type f ! -name calls -exec cksum {} + | sort | cksum >> "$calls"
[ "$(uniq "$calls" | wc -l)" -eq ${call} ] && kill -9 $PPID
exit $status\n`
    project.write(`node_modules/bin/${tool}`, script)
    chmodSync(project.path(`node_modules/bin/${tool}`), 0o755)
  }
  return { PATH: `${project.path('node_modules/bin')}:${process.env.PATH}`, REAL_PATH: process.env.PATH }
}
