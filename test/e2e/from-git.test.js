// npm prepares a git dependency by running `npm install` in a clone, and that runs our `postprepare`. We have no
// `prepare`, because npm asks users to approve that as an install script.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { srt } from '../support/cues.js'
import { createProject, ROOT, start } from '../support/project.js'
import { asRepository } from '../support/repository.js'

test(
  'installed from a git URL, it builds itself, sets a project up and translates in a commit',
  { timeout: 400_000 },
  async () => {
    const origin = createProject()
    const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
      encoding: 'utf8',
    })
    for (const file of files.split('\0').filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), origin.path(file))
    origin.commit()

    const site = asRepository(
      createProject({ 'media/a.en.srt': srt(['The dog is black.']), '.gitignore': 'node_modules' }),
    )
    site.initGit()
    const run = (command, ...args) => start(command, args, { cwd: site.root }).done
    expect(
      await run(
        'npm',
        'install',
        '-D',
        '--prefer-offline',
        '--no-audit',
        '--no-fund',
        `git+file://${origin.root}`,
      ),
    ).toMatchObject({ code: 0 })
    expect(site.read('.git/config')).not.toContain('hooksPath')
    await run('npx', '--no', 'cuesmith', 'init', '--yes', '--locales', 'es', '--provider', 'apertium')
    site.git('add', '-A')
    await site.commitWithHook()
    expect(site.committed('media/a.es.srt')).toContain('El perro es negro.')
  },
)
