// Every test makes a real commit, because git hands a hook another index than it would see if called directly.
import { symlinkSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { lines, parseSrt, srt } from '../../support/cues.js'
import { createGate } from '../../support/engines.js'
import { createProject, openProject } from '../../support/project.js'
import {
  asRepository,
  createCommitted,
  createCommittedByHook,
  createRepository,
  linkCli,
} from '../../support/repository.js'
import { BY_FOLDER, EN, FR, RECORD } from '../../support/translated.js'

const committedTexts = (repo, file = FR) => parseSrt(repo.committed(file)).map(({ text }) => text)
const everythingCommitted = (repo) => repo.tracked().map(repo.committed).join()

async function passesInClone(repo) {
  const clone = createProject()
  clone.git('clone', '-q', repo.root, 'clone')
  return openProject(clone.path('clone'))
    .build({}, { frozen: true })
    .then(
      () => true,
      (error) => (error.code === 'E_STALE' ? false : Promise.reject(error)),
    )
}

// husky only changes how the hook is started, so these few run under it too. The rest use git's own hook.
describe.each(['git', 'husky'])('run by %s', (manager) => {
  test('first commit', async () => {
    const { repo } = await createCommittedByHook(manager)
    expect({
      committed: committedTexts(repo),
      status: repo.status(),
      passes: await passesInClone(repo),
    }).toEqual({ committed: lines(4, 'tr: Line'), status: [], passes: true })
  })

  test('a linked worktree, from a subfolder', async () => {
    const { repo } = await createCommitted(manager, { folder: 'site' })
    const linked = asRepository(openProject(createProject().path('tree')))
    repo.git('worktree', 'add', '-q', linked.root)
    linkCli(linked, 'site')
    // husky's own scripts are not committed, so each worktree sets them up.
    if (manager === 'husky') await openProject(linked.path('site')).cli(['init', '--yes'])
    linked.replace(`site/${EN}`, 'Line number 1', 'Linked')
    await linked.commitWithHook('-a')
    expect({
      committed: committedTexts(linked, `site/${FR}`)[0],
      linkedStatus: linked.status(),
      mainStatus: repo.status(),
    }).toEqual({ committed: 'tr: Linked of the talk', linkedStatus: [], mainStatus: [] })
  })

  test('--check only verifies, and goes by what is staged', async () => {
    const { repo, model } = await createRepository(manager, { command: 'hook --check' })
    repo.git('add', '-A')
    const before = repo.snapshot()
    const refused = await repo.commitWithHook()
    expect({
      code: refused.code,
      stderr: refused.stderr,
      requests: model.requests,
      files: repo.snapshot(),
    }).toEqual({
      code: 1,
      stderr: expect.stringContaining('4 cues to translate'),
      requests: [],
      files: before,
    })
    await repo.build()
    expect((await repo.commitWithHook()).code).toBe(1)
    repo.git('add', '-A')
    expect((await repo.commitWithHook()).code).toBe(0)
  })
})

test('partial staging: unstaged text is neither sent, committed nor lost', async () => {
  const { repo, model } = await createCommitted('git')
  repo.replace(EN, 'Line number 1', 'Staged')
  repo.git('add', EN)
  repo.replace(EN, 'Line number 4', 'Secret')
  repo.replace(FR, 'tr: Line number 2', 'Brouillon')
  const readWorking = () => ({ english: repo.read(EN), french: repo.read(FR) })
  const before = readWorking()
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), committed: committedTexts(repo)[0] }).toEqual({
    sent: ['Staged of the talk'],
    committed: 'tr: Staged of the talk',
  })
  expect(everythingCommitted(repo)).not.toMatch(/Secret|Brouillon/)
  expect({
    working: readWorking(),
    stashes: repo.git('stash', 'list'),
    passes: await passesInClone(repo),
  }).toEqual({ working: before, stashes: '', passes: true })

  await repo.commitWithHook('-a')
  expect(model.takeSent()).toEqual(['Secret of the talk'])
  expect({
    committed: committedTexts(repo).map((text) => text.slice(0, 10)),
    status: repo.status(),
  }).toEqual({ committed: ['tr: Staged', 'Brouillon ', 'tr: Line n', 'tr: Secret'], status: [] })
})

test('commit -a, and --amend', async () => {
  const { repo } = await createCommitted('git')
  repo.replace(EN, 'Line number 1', 'All')
  await repo.commitWithHook('-a')
  repo.replace(EN, 'Line number 2', 'Amended')
  await repo.commitWithHook('-a', '--amend')
  expect({ committed: committedTexts(repo).slice(0, 2), status: repo.status() }).toEqual({
    committed: ['tr: All of the talk', 'tr: Amended of the talk'],
    status: [],
  })
})

test('commit <path>: both indexes get the outputs, and what is staged for later stays', async () => {
  const { repo } = await createCommitted('git')
  repo.write('media/later.en.srt', srt(['Later']))
  repo.git('add', 'media/later.en.srt')
  repo.replace(EN, 'Line number 1', 'Only')
  await repo.commitWithHook(EN)
  expect({ committed: committedTexts(repo)[0], status: repo.status() }).toEqual({
    committed: 'tr: Only of the talk',
    status: ['A  media/later.en.srt'],
  })
})

test('a package in a subfolder handles only its own files', async () => {
  const { repo, model } = await createCommitted('git', { folder: 'site' })
  repo.write('other/a.en.srt', srt(['Theirs']))
  repo.write('site/nested/cuesmith.config.json', {})
  repo.write('site/nested/b.en.srt', srt(['Nested']))
  repo.replace(`site/${EN}`, 'Line number 1', 'Ours')
  repo.git('add', '-A')
  await repo.commitWithHook()
  expect({
    sent: model.takeSent(),
    committed: committedTexts(repo, `site/${FR}`)[0],
    status: repo.status(),
  }).toEqual({ sent: ['Ours of the talk'], committed: 'tr: Ours of the talk', status: [] })
})

test('what a dev server has made of unstaged text stays out of the commit, and is not paid for again', async () => {
  const { repo, model } = await createCommitted('git')
  repo.replace(EN, 'Line number 1', 'Staged')
  repo.git('add', EN)
  repo.replace(EN, 'Line number 4', 'Secret')
  repo.replace(FR, 'tr: Line number 2', 'Brouillon')
  await repo.build()
  model.takeSent()
  const before = repo.snapshot()
  await repo.commitWithHook()
  expect({ requests: model.requests, committed: committedTexts(repo)[0], files: repo.snapshot() }).toEqual({
    requests: [],
    committed: 'tr: Staged of the talk',
    files: before,
  })
  expect(everythingCommitted(repo)).not.toMatch(/Secret|Brouillon/)
  expect(await passesInClone(repo)).toBe(true)
})

test('what the hook pays for reaches a working record that has gone another way', async () => {
  const { repo, model } = await createCommitted('git')
  repo.replace(FR, 'tr: Line number 2', 'Brouillon')
  await repo.build()
  repo.replace(EN, 'Line number 1', 'Staged')
  await repo.commitWithHook(EN)
  await repo.build()
  expect({ sent: model.takeSent(), working: repo.texts(FR).slice(0, 2) }).toEqual({
    sent: ['Staged of the talk'],
    working: ['tr: Staged of the talk', 'Brouillon of the talk'],
  })
})

test('after a dev server has followed several saves, staging the source alone leaves a clean tree', async () => {
  const { repo, model } = await createCommitted('git')
  for (const [from, to] of [
    ['Line number 1', 'Trial'],
    ['Trial', 'Final'],
  ]) {
    repo.replace(EN, from, to)
    await repo.build()
  }
  model.takeSent()
  repo.git('add', EN)
  await repo.commitWithHook()
  expect({ requests: model.requests, status: repo.status(), passes: await passesInClone(repo) }).toEqual({
    requests: [],
    status: [],
    passes: true,
  })
})

test('an interrupted hook loses neither what is staged nor what was paid for', async () => {
  const { repo, model } = await createRepository('git', {
    files: { [EN]: srt(lines(30)) },
    config: { batchSize: 10, concurrency: 1 },
  })
  model.respond = ({ number }) => (number === 3 ? createGate() : undefined)
  repo.git('add', '-A')
  const index = repo.git('ls-files', '--stage')
  repo.replace('.git/hooks/pre-commit', 'cd .', 'echo $$ > .git/pid')
  const { done } = repo.run(['commit', '-qm', 'change'])
  await expect.poll(() => model.requests.length).toBe(3)
  process.kill(Number(repo.read('.git/pid')), 'SIGKILL')
  expect({ code: (await done).code, index: repo.git('ls-files', '--stage') }).toEqual({ code: 1, index })
  model.takeSent()
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), committed: committedTexts(repo), status: repo.status() }).toEqual({
    sent: lines(30).slice(20),
    committed: lines(30, 'tr: Line'),
    status: [],
  })
})

test('an unreadable staged subtitle blocks the commit, even if the working one is fixed', async () => {
  const { repo } = await createCommitted('git')
  const good = repo.read(EN)
  repo.replace(EN, '00:00:02,500', '00:00:0x,500')
  repo.git('add', EN)
  repo.write(EN, good)
  expect(await repo.commitWithHook()).toMatchObject({ code: 1, stderr: expect.stringContaining(`${EN}:6`) })
})

test.each([
  ['key', (engine) => ({ ...engine, apiKeyEnv: 'KEY_THAT_IS_NOT_SET' })],
  ['network', (engine, model) => model.close() && engine],
  ['engine', () => undefined],
])('with no %s it warns and lets the commit through, and CI catches it', async (_, change) => {
  const { repo, model } = await createCommitted('git')
  repo.write('cuesmith.config.json', { locales: ['fr'], engine: change(model.engine, model) })
  repo.replace(EN, 'Line number 1', 'Offline')
  expect(await repo.commitWithHook('-a')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('The commit goes ahead'),
  })
  expect({ committed: committedTexts(repo), passes: await passesInClone(repo) }).toEqual({
    committed: lines(4, 'tr: Line'),
    passes: false,
  })
})

test('a conflicted merge stays a merge, and its record is repaired', async () => {
  const { repo, model } = await createCommitted('git')
  for (const [branch, text] of [
    ['theirs', 'Theirs'],
    ['main', 'Ours'],
  ]) {
    repo.git('checkout', '-q', '-B', branch, 'main')
    repo.replace(EN, 'Line number 1', text)
    await repo.commitWithHook('-a')
  }
  model.takeSent()
  expect((await repo.run(['merge', 'theirs']).done).code).toBe(1)
  repo.git('checkout', '--theirs', EN, FR)
  repo.git('add', '-A')
  await repo.commitWithHook()
  expect({
    parentCount: repo.git('log', '-1', '--format=%p').trim().split(' ').length,
    requests: model.requests,
    status: repo.status(),
  }).toEqual({ parentCount: 2, requests: [], status: [] })
  expect({
    committed: committedTexts(repo)[0],
    hasConflictMarkers: repo.committed(RECORD).includes('<<<<'),
    passes: await passesInClone(repo),
  }).toEqual({ committed: 'tr: Theirs of the talk', hasConflictMarkers: false, passes: true })
})

test('a rename costs nothing, and tracked deliveries follow it and a deletion', async () => {
  const { repo, model } = await createCommittedByHook('git', {
    config: { outDir: 'public' },
    files: { 'public/index.html': '' },
  })
  const delivered = () => repo.tracked().filter((file) => file.endsWith('.vtt'))
  expect(delivered()).toEqual(['public/media/talk.en.vtt', 'public/media/talk.fr.vtt'])
  repo.git('mv', EN, 'media/new.en.srt')
  await repo.commitWithHook()
  expect({ requests: model.requests, delivered: delivered(), status: repo.status() }).toEqual({
    requests: [],
    delivered: ['public/media/new.en.vtt', 'public/media/new.fr.vtt'],
    status: [],
  })
  repo.git('rm', '-q', 'media/new.en.srt')
  await repo.commitWithHook()
  expect({ delivered: delivered(), status: repo.status() }).toEqual({ delivered: [], status: [] })
})

test('deliveries that are not tracked, and records that are ignored, are not staged', async () => {
  const { repo, model } = await createCommittedByHook('git', {
    config: { outDir: 'out' },
    files: { '.gitignore': '.cuesmith\n*.fr.srt' },
  })
  repo.replace(EN, 'Line number 1', 'Next')
  await repo.commitWithHook('-a')
  expect({
    tracked: repo.tracked().filter((file) => /fr\.|out\//.test(file)),
    hasOutDir: repo.has('out'),
    sent: model.takeSent(),
  }).toEqual({ tracked: [], hasOutDir: false, sent: ['Next of the talk'] })
})

test('odd names and UTF-16', async () => {
  const names = ['第1話 [x]', '-n', ':(top)a*', 'it\'s "$x"\tb']
  const files = Object.fromEntries(
    names.map((name, index) => [`${name}.en.srt`, Buffer.from(`\ufeff${srt([`Näme ${index}`])}`, 'utf16le')]),
  )
  const { repo } = await createCommittedByHook('git', { files })
  expect({
    committed: names.map((name) => committedTexts(repo, `./${name}.fr.srt`)[0]),
    status: repo.status(),
  }).toEqual({ committed: names.map((_, index) => `tr: Näme ${index}`), status: [] })
})

test('autocrlf: the index has LF, the working tree keeps CRLF, and nothing is sent twice', async () => {
  const { repo, model } = await createCommitted('git')
  repo.git('config', 'core.autocrlf', 'true')
  for (const file of repo.tracked()) repo.remove(file)
  repo.git('checkout', '.')
  repo.git('config', 'core.safecrlf', 'true')
  repo.write('media/new.en.srt', srt(['New']).replaceAll('\n', '\r\n'))
  repo.git('add', 'media/new.en.srt')
  repo.replace(EN, 'Line number 1', 'Windows')
  expect(await repo.commitWithHook('-a')).toMatchObject({ code: 0 })
  await repo.build()
  expect({ sent: model.takeSent().sort((a, b) => a.localeCompare(b)), status: repo.status() }).toEqual({
    sent: ['New', 'Windows of the talk'],
    status: [],
  })
  expect({
    isCommittedWithCrlf: repo.committed(FR).includes('\r'),
    isWorkingWithCrlf: repo.read(FR).includes('tr: Windows of the talk\r\n'),
  }).toEqual({ isCommittedWithCrlf: false, isWorkingWithCrlf: true })
})

test("an editor's settings in the environment, and a file with skip-worktree, do not stop it", async () => {
  const { repo } = await createCommitted('git')
  repo.git('update-index', '--skip-worktree', 'cuesmith.config.json')
  repo.write('media/new.en.srt', srt(['New']))
  repo.git('add', 'media')
  const env = {
    GIT_LITERAL_PATHSPECS: '1',
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'core.fsmonitor',
    GIT_CONFIG_VALUE_0: 'false',
  }
  const { stderr } = await repo.run(['commit', '-qm', 'change'], { env }).done
  expect(stderr).not.toMatch(/failed|Warning/)
  expect(committedTexts(repo, 'media/new.fr.srt')).toEqual(['tr: New'])
})

test('under core.ignorecase, a source that changes its case leaves no two names for one file', async () => {
  const { repo, model } = await createCommitted('git')
  repo.git('config', 'core.ignorecase', 'true')
  repo.git('mv', EN, 'media/Talk.en.srt')
  await repo.commitWithHook()
  expect({ requests: model.requests, tracked: repo.tracked().filter((file) => /talk/i.test(file)) }).toEqual({
    requests: [],
    tracked: ['.cuesmith/media/Talk.en.srt.fr.record', 'media/Talk.en.srt', 'media/Talk.fr.srt'],
  })
})

test("a project's folder may be decomposed on the disk and composed in the index, as on macOS", async () => {
  const [composed, decomposed] = ['NFC', 'NFD'].map((form) => 'café'.normalize(form))
  const { repo } = await createCommitted('git', { folder: composed })
  repo.replace(`${composed}/${EN}`, 'Line number 1', 'Next')
  repo.git('add', '-A')
  repo.move(composed, decomposed)
  // Where the disk tells the two apart, a link makes them one.
  if (!repo.has(composed)) symlinkSync(decomposed, repo.path(composed))
  await repo.commitWithHook()
  expect(committedTexts(repo, `${composed}/${FR}`)[0]).toBe('tr: Next of the talk')
})

test('under pre-commit, which would lose unstaged work, it refuses to add to the commit', async () => {
  const { repo, model } = await createCommitted('git')
  repo.replace(EN, 'Line number 1', 'Next')
  const { code, stderr } = await repo.run(['commit', '-qam', 'change'], { env: { PRE_COMMIT: '1' } }).done
  expect({ code, stderr, requests: model.requests }).toEqual({
    code: 1,
    stderr: expect.stringContaining('hook --check'),
    requests: [],
  })
})

test('a link, a submodule and an intent to add are no sources', async () => {
  const { repo, model } = await createCommitted('git')
  symlinkSync('talk.en.srt', repo.path('media/link.en.srt'))
  repo.write('media/soon.en.srt', srt(['Soon']))
  repo.git('add', '-N', 'media/soon.en.srt')
  repo.git('add', 'media/link.en.srt')
  repo.git(
    'update-index',
    '--add',
    '--cacheinfo',
    `160000,${repo.git('rev-parse', 'HEAD').trim()},media/module.srt`,
  )
  repo.write('cuesmith.config.json', `${repo.read('cuesmith.config.json')}\n`)
  repo.git('add', 'cuesmith.config.json')
  expect({
    code: (await repo.commitWithHook()).code,
    requests: model.requests,
    linkMode: repo.git('ls-tree', 'HEAD', 'media/link.en.srt').slice(0, 6),
  }).toEqual({ code: 0, requests: [], linkMode: '120000' })
})

test('many files', async () => {
  const files = Object.fromEntries(
    lines(120).map((text, index) => [`media/${index % 7}/${index}.en.srt`, srt([text])]),
  )
  const { repo } = await createCommittedByHook('git', { files })
  expect({
    translationCount: repo.tracked().filter((file) => file.endsWith('.fr.srt')).length,
    status: repo.status(),
  }).toEqual({ translationCount: 121, status: [] })
})

test('the staged configuration and glossary count, and not the working ones', async () => {
  const { repo, model } = await createCommittedByHook('git', {
    config: { glossary: 'terms.txt' },
    files: { 'terms.txt': '' },
  })
  repo.write('terms.txt', 'number 2 = deux\n')
  repo.git('add', 'terms.txt')
  repo.write('terms.txt', 'number 3 = trois\n')
  repo.replace('cuesmith.config.json', '"fr"', '"fr","de"')
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), passes: await passesInClone(repo) }).toEqual({
    sent: [lines(2)[1]],
    passes: true,
  })
})

test("a person's translation that is not staged yet is neither bought nor replaced", async () => {
  const { repo, model } = await createCommitted('git')
  repo.write('media/b.en.srt', srt(['Hello']))
  repo.write('media/b.fr.srt', srt(['Salut']))
  repo.git('add', 'media/b.en.srt')
  expect((await repo.commitWithHook()).stderr).toContain('media/b.fr.srt: This translation is not staged')
  expect({ requests: model.requests, status: repo.status() }).toEqual({
    requests: [],
    status: ['?? media/b.fr.srt'],
  })
})

test("it fails where a plugin's inline options asked for more than the configuration file", async () => {
  const { repo, model } = await createCommitted('git')
  await repo.build({ locales: ['fr', 'de'], engine: model.engine })
  repo.git('add', '-A')
  expect(await repo.commitWithHook()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Move the plugin's inline options"),
  })
})

test('with nothing of ours staged it is silent, and does not even read the configuration', async () => {
  const { repo } = await createCommitted('git')
  repo.write('cuesmith.config.json', '{ broken')
  repo.write('data.json', {})
  repo.git('add', 'data.json')
  expect(await repo.commitWithHook()).toEqual({ code: 0, stdout: '', stderr: '' })
  expect((await createProject().json(['hook'])).error.code).toBe('E_GIT')
})

test('with a folder for each language, a commit carries edits, corrections and renames', async () => {
  const { repo, model } = await createCommittedByHook('git', {
    files: { 'subs/en/a.srt': srt(['One', 'Two']), 'subs/es/a.srt': srt(['Uno', 'Dos']) },
    config: { subtitles: BY_FOLDER },
  })
  repo.replace('subs/fr/a.srt', 'tr: One', 'Un')
  await repo.commitWithHook('-a')
  expect(repo.committed('.cuesmith/subs/en/a.srt.fr.record')).toContain('edit: "Un"')
  repo.replace('subs/en/a.srt', 'Two', 'Three')
  await repo.commitWithHook('-a')
  repo.git('mv', 'subs/en/a.srt', 'subs/en/b.srt')
  await repo.commitWithHook()
  expect({
    sent: model.takeSent(),
    french: committedTexts(repo, 'subs/fr/b.srt'),
    status: repo.status(),
    passes: await passesInClone(repo),
  }).toEqual({ sent: ['Three'], french: ['Un', 'tr: Three'], status: [], passes: true })
})
