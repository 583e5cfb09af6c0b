import { expect, test } from 'vitest'
import { parseSrt, srt } from '../../support/cues.js'
import { ffmpeg } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { SAMPLE_CUES } from '../../support/samples.js'
import { convert } from '../../support/subtitles.js'

test.each(['srt', 'vtt', 'ass', 'ssa', 'smi', 'sbv', 'subviewer', 'sub'])(
  'ffmpeg reads our %s as we meant it',
  (format) => {
    const cues = [...SAMPLE_CUES, { start: 7000, end: 8000, text: 'Third.' }].map((cue) => ({
      ...cue,
      text: cue.text.replace(' & ', ' and '),
    }))
    const project = createProject({ [`a.${format}`]: convert(srt(cues), format) })
    expect(
      parseSrt(
        ffmpeg('-i', project.path(`a.${format}`), '-c:s', 'text', '-f', 'srt', '-')
          .toString()
          .replaceAll('\r', ''),
      ),
    ).toEqual(cues)
  },
)
