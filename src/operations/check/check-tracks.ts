// `cuesmith check` for subtitles.
import type { CuesmithError } from '../../errors.ts'
import type { BuiltTracks } from '../../pipeline/build-tracks.ts'
import type { Run } from '../../pipeline/run.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { plainText } from '../../subtitles/cues.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { baseLanguage } from '../../text/language.ts'
import { quote } from '../../text/words.ts'
import type { Model } from '../../translate/engine.ts'
import type { OpenTrack } from '../named-tracks.ts'
import { reviewTrack } from '../revise/review-track.ts'
import { checkFaithfulness } from './check-faithfulness.ts'
import { checkReading } from './check-reading.ts'
import {
  BUILD,
  describeDue,
  type Finding,
  fromReview,
  fromStale,
  fromWarning,
  type Report,
} from './finding.ts'

/** With more cues to send than this, a translation is reported as a whole. */
const NAMED_CUES = 10

export function findStale({ source }: TrackSet, { tracks, stale }: BuiltTracks): Finding[] {
  return stale.flatMap(({ file, reason }): Finding[] => {
    const pending =
      tracks
        .find(({ result }) => result.file === file)
        ?.plan?.requests.filter((item) => item.reason !== 'draft') ?? []
    const [first] = pending
    if (!first) return [fromStale({ file, reason })]
    if (pending.length > NAMED_CUES) {
      const code = pending.every((item) => item.reason === 'new')
        ? 'E_MISSING_TRANSLATION'
        : 'E_STALE_TRANSLATION'
      return [
        { code, message: `${file} has ${reason}. ${BUILD}`, file: source?.file, line: first.match.cue.line },
      ]
    }
    return pending.map(({ reason: why, match: { cue } }) => ({
      code: why === 'new' ? 'E_MISSING_TRANSLATION' : 'E_STALE_TRANSLATION',
      message: `${quote(plainText(cue.content))} ${describeDue(why, file)}. ${BUILD}`,
      file: source?.file,
      line: cue.line,
    }))
  })
}

export async function checkTrack(run: Run, track: OpenTrack, isGist: boolean): Promise<Finding[]> {
  const { file, loaded, locale, source } = track
  const findings = loaded.warnings.map(fromWarning)
  const report: Report = (code, { line }, message) => void findings.push({ code, message, file, line })
  const pairing = source?.pairing
  const original = source &&
    pairing && { cues: source.document.cues, locale: source.locale, sourceOf: pairing.sourceOf }
  if (isSpeech(track.kind))
    checkReading({ cues: loaded.document.cues, locale }, original, run.project.config.readability, report)
  if (!source || !pairing) return findings

  const isSameFormat = source.document.format === loaded.document.format
  const expectsChange = !isGist && baseLanguage(source.locale) !== baseLanguage(locale)
  checkFaithfulness(
    {
      ...pairing,
      isSameFormat,
      expectsChange,
      findTerms: (await run.localeSettings(source.locale, locale)).findTerms,
    },
    report,
  )
  // In a translation that a build keeps, the plan can tell a missing cue from one that a person removed.
  if (track.isRecorded) return findings
  for (const { content, line } of pairing.missing)
    findings.push({
      code: 'W_MISSING_CUE',
      message: `${quote(plainText(content))} has no counterpart in ${file}.`,
      file: source.file,
      line,
    })
  return findings
}

export async function reviewWithModel(
  run: Run,
  model: Model,
  track: OpenTrack,
): Promise<{ findings: Finding[]; error?: CuesmithError }> {
  const { file, loaded, locale: to, source, summary } = track
  if (!source) return { findings: [] }
  const reviewed = {
    file,
    document: loaded.document,
    from: source.locale,
    to,
    sourceOf: source.pairing?.sourceOf,
    summary,
  }
  const { changes, unanswered, error } = await reviewTrack(run, model, reviewed)
  const findings = fromReview(file, 'cue', {
    changes: changes.map(({ cue, content, why }) => ({ line: cue.line, text: plainText(content), why })),
    unanswered: unanswered.map(({ cue, why }) => ({ line: cue.line, why })),
    error,
  })
  return { findings, error }
}
