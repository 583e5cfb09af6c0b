import { expect, test } from 'vitest'
import { diskFiles } from '../../../src/store/project-files.ts'
import { listRecords, recordFile, writeRecordText } from '../../../src/store/record-files.ts'
import { createProject } from '../../support/project.js'

test.for(['D:/films/a.srt', '//server/share/a.srt', '../../a.srt', 'packages/@parent/a.srt'])(
  'the record of %s has a name that Windows allows, and leads back to it',
  async (source) => {
    const files = diskFiles(createProject().root)
    const id = { source, suffix: 'fr' }
    expect(recordFile(id)).toMatch(/^\.cuesmith(?:\/[@\w][\w.]*)+$/)
    await writeRecordText(files, id, '')
    expect(await listRecords(files)).toEqual([id])
  },
)
