// A disk that is full, and a folder that cannot be written.
import { execFileSync } from 'node:child_process'
import { describe, expect, onTestFinished, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { CLI, start } from '../../support/project.js'
import { createFrenchProject } from '../../support/translated.js'

const BATCH = 20

async function createLibrary() {
  const files = Object.fromEntries(
    ['a', 'b', 'c', 'd'].map((name) => [`media/${name}.en.srt`, srt(lines(200, name))]),
  )
  const { project, model } = await createFrenchProject(files)
  const config = {
    locales: ['fr'],
    engine: model.engine,
    batchSize: BATCH,
    concurrency: 1,
    passes: { scan: false },
  }
  project.write('cuesmith.config.json', config)
  project.commit()
  return { project, model }
}

describe.skipIf(process.platform !== 'linux')('on a disk', () => {
  /** A limit on the size of files fails a write as a full disk does, and needs no privileges. */
  const buildWithin = (project, kilobytes) =>
    start('bash', ['-c', `ulimit -f ${kilobytes} && exec "$@"`, '-', process.execPath, CLI, 'build'], {
      cwd: project.root,
    }).done

  test('that is full, nothing is sent, and the error names the record', async () => {
    const { project, model } = await createLibrary()
    const { code, stderr } = await buildWithin(project, 1)
    expect({
      code,
      requests: model.requests,
      status: project.git('status', '--porcelain', '.cuesmith'),
    }).toEqual({
      code: 1,
      requests: [],
      status: '',
    })
    expect(stderr).toContain('.cuesmith/media/a.en.srt.fr.record cannot be saved')
  })

  test('that fills up, requests stop at the first failed save, and the next build pays only for the rest', async () => {
    const { project, model } = await createLibrary()
    const { stderr } = await buildWithin(project, 18)
    const sent = model.takeSent().length
    const saved = Object.values(project.snapshot('.cuesmith'))
      .join('')
      .match(/^text: /gm).length
    expect({ stderr, lost: sent - saved }).toEqual({
      stderr: expect.stringMatching(/\.fr\.record cannot be saved/),
      lost: BATCH,
    })
    await project.cli(['build'])
    expect(model.takeSent()).toHaveLength(800 - saved)
  })

  test.for(['.', '.cuesmith/media'])(
    'where %s is read-only, nothing is sent, and the error names it',
    async (folder) => {
      const { project, model } = await createLibrary()
      project.write(`${folder}/.keep`, '')
      execFileSync('chmod', ['-R', 'a-w', project.path(folder)])
      onTestFinished(() => void execFileSync('chmod', ['-R', 'u+w', project.root]))
      // Permissions do not bind root, unless it gives that power up.
      const prefix =
        process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []
      const [command, ...args] = [...prefix, process.execPath, CLI, 'build']
      const { stderr } = await start(command, args, { cwd: project.root }).done
      expect({ stderr, requests: model.requests }).toEqual({
        stderr: expect.stringContaining(`The folder ${project.path(folder)} cannot be written to`),
        requests: [],
      })
    },
  )
})
