// Scores the built command line on corpora whose licences keep them out of this repository.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { linkFullSizeT5, linkRuntime, prepareRuntime, prepareT5 } from '../scripts/models/prepare.js'
import { installTools } from '../scripts/setup.js'

const CLI = 'dist/cli.js'
const RECORDINGS = ['fillets-ng-data', 'fillets-ng-data-cs', 'fillets-ng-data-nl']
const SCORED_LECTURES = /^[01]\d_/
const MIN_CHRF = 77
const MIN_REAL_FIXED = 0.8
const [shared] = process.argv.slice(2)
const scratch = mkdtempSync(join(tmpdir(), 'cuesmith-score-'))
process.on('exit', () => rmSync(scratch, { recursive: true }))

function tool(name, ...args) {
  return execFileSync(process.execPath, [join(shared, 'tools', name), ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  })
}

function check(isRight, what) {
  console.log(`${isRight ? 'ok' : 'FAILED'}: ${what}`)
  if (!isRight) process.exitCode = 1
}

// It exits non-zero unless every file is right.
console.log(
  tool(
    'score-reading.mjs',
    CLI,
    ...['subtitles', 'oddities', 'encodings'].map((name) => join(shared, 'data', name)),
  ).trim(),
)

// It exits non-zero on any wrong pair, or under 95% right. Its dry runs are saved, so they go to the scratch folder.
process.env.XDG_STATE_HOME = scratch
console.log(tool('score-matching.mjs', CLI, join(shared, 'data/matching/scenarios.json')).trim())

const unlabelled = JSON.parse(readFileSync(join(shared, 'data/subtitles/unlabelled.json'), 'utf8'))
const unclear = unlabelled.filter(({ path }) => {
  const args = [
    CLI,
    '--json',
    'convert',
    join(shared, 'data/subtitles', path),
    '--force',
    '-o',
    join(scratch, 'out.vtt'),
  ]
  const { error } = JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout)
  return error && !(error.code === 'E_SUBTITLE_FORMAT' && error.hint && error.details.line)
})
check(
  unclear.length === 0,
  `${unlabelled.length} unlabelled files are read or refused clearly ${unclear.map(({ path }) => path).join(' ')}`,
)

function scoreTranslation() {
  const course = join(shared, 'data/course/subtitles')
  const site = join(scratch, 'course')
  for (const name of readdirSync(join(course, 'en')).filter((each) => SCORED_LECTURES.test(each)))
    cpSync(join(course, 'en', name), join(site, 'en', name))
  prepareRuntime()
  prepareT5()
  linkRuntime(site)
  // In 8 bits the score varies with the batches, and so from run to run.
  linkFullSizeT5(join(site, 'model'))
  const config = {
    subtitles: [{ source: 'en/*.srt', target: '[locale]/*.srt' }],
    locales: ['fr'],
    engine: { provider: 'local', model: 'model' },
  }
  writeFileSync(join(site, 'cuesmith.config.json'), JSON.stringify(config))
  const { status } = spawnSync(process.execPath, [resolve(CLI), '--quiet', 'build'], {
    cwd: site,
    stdio: 'inherit',
  })
  check(status === 0, 'the lectures build into French')
  const folders = [join(site, 'fr'), join(course, 'fr')]
  const { files, missing, chrF } = JSON.parse(
    tool('score-translation.mjs', ...folders, '--only', SCORED_LECTURES.source),
  )
  check(missing === 0 && chrF >= MIN_CHRF, `chrF ${chrF} on ${files} lectures, with ${missing} missing`)
}

scoreTranslation()

function scoreRealSync() {
  const report = tool('score-real-sync.mjs', CLI, join(shared, 'data/real-sync'))
  const { inTime, mistimed, foreign, programme } = JSON.parse(report.trim().split('\n').at(-1))
  const cases = Object.values(mistimed).reduce((sum, count) => sum + count)
  check(
    mistimed.fixed >= MIN_REAL_FIXED * cases,
    `${mistimed.fixed} of ${cases} mistimed real captions are fixed`,
  )
  check(mistimed.wrong === 0, `${mistimed.wrong} are corrected wrongly`)
  check(inTime.harmed === 0, `${inTime.harmed} that were in time are harmed`)
  check(foreign.accepted === 0, `${foreign.accepted} of another recording are accepted`)
  check(
    programme.declined + programme.wrong === 0,
    `${programme.fixed} cases of the joined programme are fixed`,
  )
}

// The speech maps go to the scratch folder, so that each run measures afresh.
process.env.XDG_CACHE_HOME = join(scratch, 'cache')
scoreRealSync()

await installTools({
  recordings: {
    isPresent: () => RECORDINGS.every((name) => existsSync(`/usr/share/doc/${name}`)),
    apt: RECORDINGS,
  },
})
const cases = join(scratch, 'cases')
tool('make-sync-cases.mjs', '--seed', '100', '--quick', '--out', cases)
const report = tool('score-sync.mjs', cases, '--', `node ${CLI} sync -v {media} -s {input} -o {output}`)
const { passed, cases: total, harmed, pct100ms, kinds } = JSON.parse(report.trim().split('\n').at(-1))
check(passed >= (total * 68) / 72, `${passed} of ${total} sync cases pass`)
check(harmed === 0, `${harmed} harmed`)
check(
  kinds.wrong.declined === kinds.wrong.cases,
  `${kinds.wrong.declined} of ${kinds.wrong.cases} wrong subtitles declined`,
)
check(pct100ms >= 90, `${pct100ms}% of cues within 100 ms`)
