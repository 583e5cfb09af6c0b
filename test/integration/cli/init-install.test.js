// The install command that `init` gives to a project that lacks the package.
import { expect, test } from 'vitest'
import manifest from '../../../package.json' with { type: 'json' }
import { createProject } from '../../support/project.js'

/** The name that `npm pack` gives the file. */
const PACKED = `./${manifest.name}-${manifest.version}.tgz`

async function nextSteps(files) {
  return (await createProject(files).json(['init', '--yes', '--no-hook'])).data.next_steps
}

test.for([
  ['package-lock.json', 'npm install --save-dev'],
  ['pnpm-lock.yaml', 'pnpm add --save-dev'],
  ['yarn.lock', 'yarn add --dev'],
  ['bun.lock', 'bun add --dev'],
])('with %s, init says to pack a clone and run "%s" on the file', async ([lockFile, command]) => {
  const [step] = await nextSteps({ [lockFile]: '' })
  expect(step).toContain('"npm install && npm pack" in a clone')
  expect(step.split('\n').at(-1).trim()).toBe(`${command} ${PACKED}`)
})

test('a project that has the package is not told to install it', async () => {
  const steps = await nextSteps({ 'package.json': { devDependencies: { cuesmith: `file:${PACKED}` } } })
  expect(steps.join('\n')).not.toContain('npm pack')
})
