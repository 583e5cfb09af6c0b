// Sentences that span cues, under real commits and merges.
import { expect, test } from 'vitest'
import { parseSrt, srt } from '../../support/cues.js'
import { createCommitted } from '../../support/repository.js'
import { EN, FR } from '../../support/translated.js'

const TALK = ['The tide comes in', 'twice a day along', 'every open coast.', 'The moon', 'pulls it there.']
const createTalk = () => createCommitted('git', { config: { unit: 'sentence' }, files: { [EN]: srt(TALK) } })
const joined = (texts) => texts.join(' ').replaceAll('\n', ' ')
const committedWords = (repo) => joined(parseSrt(repo.committed(FR)).map(({ text }) => text))

test('a sentence that the working tree has paid for is committed whole, with no request', async () => {
  const { repo, model } = await createTalk()
  repo.replace(EN, 'twice a day', 'two or three times a day')
  await repo.build()
  model.takeSent()
  repo.git('add', EN)
  await repo.commitWithHook()
  expect({ sent: model.takeSent(), words: committedWords(repo) }).toEqual({
    sent: [],
    words:
      'tr: The tide comes in two or three times a day along every open coast. tr: The moon pulls it there.',
  })
})

test('words of an unstaged cue do not reach the commit through another cue of its sentence', async () => {
  const { repo } = await createTalk()
  repo.replace(EN, 'comes in', 'rolls in')
  repo.git('add', EN)
  repo.replace(EN, 'twice a day', 'in secret, secret, secret')
  await repo.build()
  await repo.commitWithHook()
  expect(committedWords(repo)).toMatch(/^tr: The tide rolls in twice a day along every open coast/)
  expect(repo.tracked().map(repo.committed).join()).not.toContain('secret')
})

async function mergeEdits(ours, theirs) {
  const { repo, model } = await createTalk()
  for (const [branch, edit] of [
    ['theirs', theirs],
    ['ours', ours],
  ]) {
    repo.git('checkout', '-qb', branch, branch === 'ours' ? 'HEAD~' : 'HEAD')
    repo.replace(EN, ...edit)
    await repo.build()
    repo.git('commit', '-qam', branch, '--no-verify')
  }
  model.takeSent()
  const { code } = await repo.run(['merge', '--no-verify', '--no-edit', 'theirs']).done
  return { repo, model, code }
}

test('changes to neighbouring sentences merge with no conflict and no request', async () => {
  const { repo, model, code } = await mergeEdits(['open coast', 'rocky shore'], ['The moon', 'The sun'])
  await repo.build()
  expect({ code, sent: model.takeSent() }).toEqual({ code: 0, sent: [] })
})

test('changes to two cues of one sentence end in that sentence being sent once', async () => {
  const { repo, model } = await mergeEdits(['comes in', 'rolls in'], ['open coast', 'rocky shore'])
  repo.git('checkout', 'HEAD', '--', FR)
  const { warnings } = await repo.build()
  const sentence = 'The tide rolls in twice a day along every rocky shore.'
  expect({ sent: model.takeSent(), words: joined(repo.texts(FR).slice(0, 3)) }).toEqual({
    sent: [sentence],
    words: `tr: ${sentence}`,
  })
  expect(warnings.filter(({ code }) => code === 'W_REVIEW')).toEqual([])
})
