import { expect, test } from 'vitest'
import { lines, shift, srt } from '../../support/cues.js'
import { createEngine, createGate, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

async function createModelProject(respond, cues = 160) {
  const model = await startModel(respond)
  const config = { locales: ['fr'], engine: model.engine, concurrency: 1, batchSize: 50 }
  return { model, config, project: createProject({ [EN]: srt(lines(cues)), 'cuesmith.config.json': config }) }
}

test.each([
  ['deleted', (project) => project.remove(FR)],
  ['emptied', (project) => project.write(FR, '')],
  ['cut off', (project) => project.write(FR, srt(project.cues(FR).slice(0, 2)))],
])('a translation that was %s comes back from the record', async (_, lose) => {
  const { project, french, rebuild } = await createTranslated()
  lose(project)
  expect(await rebuild()).toEqual([])
  expect(project.cues(FR)).toEqual(french)
})

test.each([
  ['cut off between two cues', (text) => text.slice(0, text.lastIndexOf('source:')), /stops before/],
  ['emptied', () => '', /does not start/],
  ['given a broken line', (text) => text.replace('time: [', 'time: '), /record:5: .*"time"/],
  ['given a wrong field', (text) => text.replace('by: "function"', 'by: 4'), /record:4: .*"by"/],
  ['written by a newer version', (text) => text.replace('record 1', 'record 99'), /newer cuesmith/],
])('a record that was %s is named, and never read as empty', async (_, damage, message) => {
  const { project, config, engine } = await createTranslated()
  project.write(RECORD, damage(project.read(RECORD).replace('inline: true\n', '')))
  const before = project.snapshot()
  expect(await project.failure(config)).toMatchObject({
    code: 'E_RECORD',
    file: RECORD,
    message: expect.stringMatching(message),
  })
  expect({ requests: engine.calls, files: project.snapshot() }).toEqual({ requests: [], files: before })
})

test('after kill -9, finished batches are not sent again and no partial translation exists', async () => {
  const { model, project } = await createModelProject(({ number }) =>
    number === 3 ? createGate() : undefined,
  )
  const { child, done } = project.startCli(['build'])
  await expect.poll(() => model.requests.length).toBe(3)
  child.kill('SIGKILL')
  await done
  expect(project.has(FR)).toBe(false)
  model.takeSent()
  model.respond = () => {}
  await project.build()
  expect(model.takeSent()).toEqual(lines(160).slice(100))
  expect(project.texts(FR)).toEqual(lines(160, 'tr: Line'))
})

test('an aborted build keeps its finished batches', async () => {
  const controller = new AbortController()
  const { model, project } = await createModelProject()
  const events = []
  const onProgress = (event) => {
    events.push([event.done, event.total])
    if (event.done === 50) controller.abort(new Error('enough'))
  }
  await expect(project.build({}, { signal: controller.signal, onProgress })).rejects.toThrow('enough')
  expect(events).toEqual([
    [0, 160],
    [50, 160],
  ])
  model.takeSent()
  await project.build()
  expect(model.takeSent()).toEqual(lines(160).slice(50))
})

test('three processes at once pay once', async () => {
  const { model, project } = await createModelProject(
    () => new Promise((resolve) => setTimeout(resolve, 150)),
  )
  const results = await Promise.all([1, 2, 3].map(() => project.cli(['build'])))
  expect(results).toMatchObject([1, 2, 3].map(() => ({ code: 0, stderr: '' })))
  expect(model.takeSent()).toEqual(lines(160))
  expect(project.texts(FR)).toEqual(lines(160, 'tr: Line'))
})

test('a correction and a source edit saved while the engine is at work are both kept', async () => {
  const { project, config, cues, french, rebuild } = await createTranslated()
  project.replace(EN, cues[0].text, 'First change')
  const engine = createEngine((text) => {
    project.replace(FR, french[4].text, 'Corrigé')
    project.write(EN, srt(shift(project.cues(EN), 1000)))
    return `fr: ${text}`
  })
  await project.build({ ...config, engine })
  expect(await rebuild()).toEqual([])
  expect(project.cues(FR)).toEqual(
    shift(french, 1000).map((cue, index) => ({
      ...cue,
      text: { 0: 'fr: First change', 4: 'Corrigé' }[index] ?? cue.text,
    })),
  )
})

test('a clone passes a frozen build with the same bytes, without an engine and under autocrlf', async () => {
  const { project, french, rebuild } = await createTranslated()
  project.replace(FR, french[1].text, 'Corrigé')
  await rebuild()
  project.write('.gitignore', 'dist\n')
  project.commit()
  const clone = createProject()
  clone.remove('package.json')
  clone.git('clone', '-q', '-c', 'core.autocrlf=true', project.root, '.')
  expect(clone.read(RECORD)).toContain('\r\n')
  await clone.build({ locales: ['fr'], outDir: 'dist' }, { frozen: true })
  expect(clone.snapshot('dist')).toEqual(project.snapshot('dist'))
  await clone.build({ locales: ['fr'], outDir: 'dist' })
  expect(clone.git('status', '--porcelain')).toBe('')
})

const CHANGES = {
  rewords: (project, cue, name) => project.replace(EN, cue.text, `Reworded on ${name}`),
  corrects: (project, cue, name) => project.replace(FR, `fr: ${cue.text}`, `Corrigé sur ${name}`),
  retimes: (project, cue) =>
    project.write(
      EN,
      srt(
        project
          .cues(EN)
          .map((other) => (other.text === cue.text ? { ...other, end: other.end + 70 } : other)),
      ),
    ),
}

async function mergeBranches(ours, theirs) {
  const setup = await createTranslated()
  const { project, cues, rebuild } = setup
  project.write('.gitignore', 'dist\n')
  project.commit()
  for (const [branch, change] of [
    ['theirs', theirs],
    ['ours', ours],
  ]) {
    project.git('checkout', '-qb', branch, 'main')
    change(project, cues, branch)
    await rebuild()
    project.commit()
  }
  try {
    project.git('merge', 'theirs')
  } catch {
    // The callers look at what is left unmerged.
  }
  return {
    ...setup,
    conflicts: project.git('diff', '--name-only', '--diff-filter=U').split('\n').filter(Boolean),
  }
}

const PAIRS = Object.keys(CHANGES).flatMap((a) => Object.keys(CHANGES).map((b) => [a, b]))

test.each(PAIRS)('git merges a branch that %s one cue with one that %s the next', async (a, b) => {
  const { project, config, conflicts } = await mergeBranches(
    (branch, cues, name) => CHANGES[a](branch, cues[3], name),
    (branch, cues, name) => CHANGES[b](branch, cues[4], name),
  )
  expect(conflicts).toEqual([])
  const { tracks } = await project.build(config, { frozen: true })
  expect(tracks[1].translation.edited).toBe([a, b].filter((kind) => kind === 'corrects').length)
})

test.each(['ours', 'theirs'])(
  'after a real conflict resolved as %s, the record is repaired from both sides',
  async (side) => {
    const change = (project, cues, name) => {
      CHANGES.rewords(project, cues[3], name)
      CHANGES.corrects(project, cues[5], name)
    }
    const { project, config, engine, conflicts } = await mergeBranches(change, change)
    expect(conflicts).toContain(RECORD)
    project.git('checkout', `--${side}`, EN, FR)
    expect((await project.failure(config, { frozen: true })).message).toContain('git conflict')
    const { warnings, tracks } = await project.build(config)
    expect({ warnings: codes(warnings), requests: engine.calls }).toEqual({
      warnings: ['W_RECORD_REPAIRED'],
      requests: [],
    })
    expect({ reworded: project.texts(FR)[3], corrected: project.texts(FR)[5] }).toEqual({
      reworded: `fr: Reworded on ${side}`,
      corrected: `Corrigé sur ${side}`,
    })
    expect(tracks[1].translation).toMatchObject({ edited: 1, flagged: 0 })
    expect(project.read(RECORD)).not.toContain('<<<<<<<')
    for (const name of ['ours', 'theirs']) expect(project.read(RECORD)).toContain(`Corrigé sur ${name}`)
  },
)

test.each([
  ['ours', 'theirs'],
  ['theirs', 'ours'],
])(
  'a correction (%s) for a cue that the other branch (%s) reworded is flagged, not passed off',
  async (corrector) => {
    const [corrects, rewords] = [CHANGES.corrects, CHANGES.rewords].map(
      (change) => (project, cues, name) => change(project, cues[3], name),
    )
    const { project, config } = await mergeBranches(
      ...(corrector === 'ours' ? [corrects, rewords] : [rewords, corrects]),
    )
    project.git('checkout', `--${corrector}`, FR)
    const { tracks } = await project.build(config)
    expect(project.texts(FR)[3]).toMatch(/^fr: Reworded/)
    expect(tracks[1].translation.flagged).toBe(1)
    expect(project.read(RECORD)).toContain(`review: "Corrigé sur ${corrector}"`)
  },
)

test("taking the shifted side of a conflicted translation keeps the other side's correction", async () => {
  const { project, config, french } = await mergeBranches(
    (branch, cues) => branch.write(EN, srt(shift(cues, 800))),
    (branch, cues, name) => CHANGES.corrects(branch, cues[3], name),
  )
  project.git('checkout', '--ours', FR)
  await project.build(config)
  expect(project.cues(FR)).toEqual(shift(french.with(3, { ...french[3], text: 'Corrigé sur theirs' }), 800))
})
