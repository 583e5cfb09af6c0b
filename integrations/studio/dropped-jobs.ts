// Converts and translates dropped files, as the file commands do.
import { posix } from 'node:path'
import { CuesmithError, reasonOf, toCuesmithError, type Warning } from '../../src/errors.ts'
import { userStateDir } from '../../src/fs/folders.ts'
import { type FileOutcome, translateFile } from '../../src/operations/translate/translate-file.ts'
import type { Run } from '../../src/pipeline/run.ts'
import { userRecordId } from '../../src/store/user-records.ts'
import { convertCues } from '../../src/subtitles/convert-cues.ts'
import { formatSubtitleName, parseSubtitleName } from '../../src/subtitles/file-name.ts'
import { extensionOfFormat } from '../../src/subtitles/format-names.ts'
import { guessLanguage } from '../../src/subtitles/guess-language.ts'
import type { OutputFormat } from '../../src/subtitles/model.ts'
import { readForCommand } from '../../src/subtitles/read.ts'
import { keepOneLanguage } from '../../src/subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../src/subtitles/write.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { baseLanguage, englishName } from '../../src/text/language.ts'
import type { HeldFile } from './dropped-files.ts'
import { toProblem } from './http.ts'

export interface Piece {
  input: HeldFile & { content: Buffer }
  format: OutputFormat | undefined
  /** Absent for a conversion. */
  locale: string | undefined
}

interface Made extends Pick<Partial<FileOutcome>, 'translated' | 'estimate'> {
  result: Omit<HeldFile, 'id'>
}

const describeWarning = (warning: Warning): string =>
  `${warning.line === undefined ? '' : `Line ${warning.line}: `}${reasonOf(warning)}`

async function translate(
  run: Run,
  { input, format }: Piece,
  to: string,
  output: string,
): Promise<FileOutcome & { content?: string }> {
  const { translator, project } = run
  const { name, content: bytes } = input
  if (!translator)
    throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
      hint: 'Start the studio with --provider and --model.',
    })
  const named = parseSubtitleName(posix.basename(name)).locale
  if (named === to) throw new CuesmithError('E_CONFIG', `The file is in ${englishName(to)} already.`)
  const read = await readForCommand(bytes, name, project.config)
  const { document, warnings } = keepOneLanguage(read.document, name)
  const guess = named ?? (await guessLanguage(document))
  const unknown = translator.engine.isDraft ? project.config.sourceLocale : 'und'
  let content: string | undefined
  const outcome = await translateFile(run, translator, {
    name,
    source: document,
    // A guess must not turn off the check for untranslated cues.
    from: named ?? (guess === undefined || baseLanguage(guess) === to ? unknown : guess),
    to,
    root: userStateDir(),
    id: userRecordId({ content: fingerprint(bytes, 16) }, to),
    output,
    isInMemory: true,
    isInPlace: false,
    isBilingual: false,
    isAfresh: false,
    write: async (translation) => (content = writeSubtitle(translation, format)),
  })
  const losses = reportLosses(document, format ?? document.format, name)
  return { ...outcome, content, warnings: [...read.warnings, ...warnings, ...losses, ...outcome.warnings] }
}

/** In a run that only plans, a translation gives its estimate and no content. A failure is the result's problem. */
export async function makePiece(run: Run, piece: Piece): Promise<Made> {
  const { input, format, locale } = piece
  const parts = parseSubtitleName(posix.basename(input.name))
  const extension = format ? extensionOfFormat(format) : parts.extension
  const base = locale
    ? formatSubtitleName({ ...parts, locale, extension })
    : `${posix.parse(input.name).name}.${extension}`
  const name = posix.join(posix.dirname(input.name), base)
  const result = {
    name,
    origin: input.id,
    summary: `${locale ? englishName(locale) : 'Converted'}, ${extension}`,
    warnings: [],
  }
  try {
    const { encoding, fps } = run.project.config
    const made: Partial<FileOutcome> & { content?: string } = locale
      ? await translate(run, piece, locale, name)
      : await convertCues(input.content, input.name, {
          encoding,
          fps,
          format:
            format ?? (await readForCommand(input.content, input.name, { encoding, fps })).document.format,
        })
    const { translated, estimate, content, warnings = [], errors: [error] = [] } = made
    const outcome = {
      content: content === undefined ? undefined : Buffer.from(content),
      problem:
        error &&
        toProblem({
          message: error.message,
          hint: error.cause ? error.hint : 'Translate again to retry what is left.',
        }),
    }
    return {
      translated,
      estimate,
      result: { ...result, ...outcome, warnings: warnings.map(describeWarning) },
    }
  } catch (error) {
    run.signal.throwIfAborted()
    return { result: { ...result, problem: toProblem(toCuesmithError(error)) } }
  }
}
