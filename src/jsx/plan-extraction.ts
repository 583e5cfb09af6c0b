// `scan` and `codegen` are one plan: the first makes its changes to the catalog, and the second all of them.
import { join } from 'node:path'
import { type CatalogText, createLineFinder, encodeCatalog, toLineFeeds } from '../catalogs/catalog-text.ts'
import { pluralRulesOf } from '../catalogs/plural-forms.ts'
import { createWarning, CuesmithError, toCuesmithError, type Warning } from '../errors.ts'
import type { Journal } from '../fs/journal.ts'
import { writeJournalled } from '../fs/write-journalled.ts'
import type { Project } from '../project/config/project.ts'
import { quote } from '../text/words.ts'
import type { Model } from '../translate/engine.ts'
import { type AppCode, readAppCode } from './read-app-code.ts'
import { askForKeys } from './suggest-keys.ts'
import { planKeyTypes } from './key-types.ts'
import { locateCatalog, type MessageFile, openMessageFile } from './catalog-editor.ts'
import type { FileChange, LibraryName } from './model.ts'
import { chooseLibrary, hasFlatKeys, usesAppRouter, warnOfSetup } from './app-setup.ts'
import { type Code, parseCode } from './syntax/ast.ts'
import { keysFor } from './syntax/naming.ts'
import type { Library } from './syntax/library.ts'
import { type InlineText, type Lift, planLifts } from './syntax/find-extractions.ts'
import { nextIntl } from './syntax/next-intl.ts'
import { createReactI18next } from './syntax/react-i18next.ts'
import { type Replacement, rewrite } from './syntax/rewrite.ts'

interface LiftOptions {
  paths: string[]
  library?: LibraryName
  /** Whether the code holds the source text: calls get it, and the catalog follows what they have. */
  isInline: boolean
  rewritesCode: boolean
  writesTypes: boolean
  /** Names the new keys. */
  model?: Model
  signal: AbortSignal
  warn: (warning: Warning) => void
}

interface FoundText {
  file: string
  line: number
  /** The message, or the words of what cannot be one. */
  text: string
  key?: string
  /** Whether the catalog gets it now. */
  isNew: boolean
  /** It stands in a call already, as inline mode leaves it. */
  isInCall?: boolean
  /** Why `codegen` leaves it. */
  problem?: string
}

export interface ExtractionPlan {
  library: LibraryName
  catalog: string
  texts: FoundText[]
  /** The keys whose text in the catalog follows the code's. */
  updated: string[]
  /** The catalog's comes first, so that no call is ever without its message. */
  changes: FileChange[]
}

interface ScannedFile {
  read: CatalogText
  code: Code
  lineAt: (offset: number) => number
  lifts: Lift[]
  inlineTexts: InlineText[]
}

function scanFile(
  read: CatalogText,
  app: AppCode,
  library: Library,
  locale: string,
  { warn }: LiftOptions,
): ScannedFile | undefined {
  const { file } = read
  const text = toLineFeeds(read.text)
  const lineAt = createLineFinder(text)
  function skip(why: string, offset = 0): undefined {
    warn(createWarning('W_SKIPPED', `Skipped: ${why}`, { file, line: lineAt(offset) }))
  }
  if (read.warnings.length > 0) return skip('its encoding is in doubt. Save it as UTF-8.')
  const code = parseCode(app.parse, file, text)
  if ('problem' in code) return skip(`it does not parse: ${code.problem.replace(/\.$/, '')}.`, code.offset)
  const rules = pluralRulesOf(locale)
  const hasTwoPlurals =
    [0, 1, 2, 21, 1.5].map((number) => rules.select(number)).join() === 'other,one,other,other,other'
  try {
    return {
      read,
      code,
      lineAt,
      ...planLifts({ code, hasTwoPlurals, surroundings: app.surroundings }, library),
    }
  } catch (error) {
    if (error instanceof RangeError) return skip('it is nested too deeply.')
    throw error
  }
}

/** The catalog may as well be the one that was edited, so the code's text replaces its own only on request. */
function followInlineTexts(
  { code, lineAt, inlineTexts }: ScannedFile,
  messages: MessageFile,
  plan: ExtractionPlan,
  { isInline, warn }: LiftOptions,
  seen: Set<string>,
): void {
  for (const { offset, path: stem, texts } of inlineTexts) {
    for (const [ending, text] of Object.entries(texts)) {
      const path = [...stem.slice(0, -1), `${stem.at(-1)}${ending}`]
      const [key, known] = [path.join('.'), messages.textAt(path)]
      const place = { file: code.file, line: lineAt(offset) }
      const isFirst = !seen.has(key)
      seen.add(key)
      if (known === text || known === null) continue
      if (known === undefined) plan.texts.push({ ...place, key, text, isNew: true, isInCall: true })
      else if (isInline && isFirst) plan.updated.push(key)
      else {
        const remedy = isFirst
          ? "Change one of them, or take the code's with --inline."
          : 'Another call has that text, so give this one a key of its own.'
        warn(
          createWarning('W_TEXT_DIFFERS', `The catalog has ${quote(known)} for "${key}". ${remedy}`, place),
        )
        continue
      }
      messages.set(path, text)
    }
  }
}

async function suggestKeys(
  lifts: Lift[],
  messages: MessageFile,
  { model, warn }: LiftOptions,
): Promise<Map<Lift, string | undefined>> {
  if (!model) return new Map()
  const unnamed = lifts.filter(
    ({ message }) =>
      message && messages.findKey(messages.toNamespace(message.path), message.texts) === undefined,
  )
  const { keys, problem } = await askForKeys(
    model,
    unnamed.map(({ message, words }) => ({ component: message?.path.join('.') ?? '', text: words })),
  )
  if (problem)
    warn(createWarning('W_PASS_SKIPPED', `Some keys are made from their text, because ${problem}.`))
  return new Map(unnamed.map((lift, index) => [lift, keys[index]]))
}

/** A file that would not be sound afterwards is left whole. */
async function rewriteFile(
  { read, code }: ScannedFile,
  replacements: Replacement[],
  app: AppCode,
  library: Library,
  { isInline }: LiftOptions,
): Promise<FileChange | string> {
  const after = rewrite(code, replacements, library, isInline)
  if ('problem' in parseCode(app.parse, code.file, after)) return 'the file would not parse afterwards'
  return encodeCatalog(after, read, code.file).then(
    (bytes) => ({ file: code.file, before: read, after, bytes }),
    () => `the file's encoding, ${read.encoding}, cannot hold the result; save it as UTF-8`,
  )
}

export async function planExtraction(project: Project, options: LiftOptions): Promise<ExtractionPlan> {
  const name = options.library ?? (await chooseLibrary(project))
  const place = await locateCatalog(project, name)
  const app = await readAppCode(project, options.paths, options.warn)
  const isFlat = name === 'react-i18next' && hasFlatKeys(app.all)
  const messages = await openMessageFile(project, place.file, isFlat)
  const library =
    name === 'next-intl'
      ? nextIntl
      : createReactI18next({ ns: place.ns, hasServerComponents: usesAppRouter(app.all) })
  const scanned = app.files.flatMap(
    (read) => scanFile(read, app, library, project.config.sourceLocale, options) ?? [],
  )
  const plan: ExtractionPlan = { library: name, catalog: place.file, texts: [], updated: [], changes: [] }
  const seen = new Set<string>()
  for (const file of scanned) followInlineTexts(file, messages, plan, options, seen)
  const suggested = await suggestKeys(
    scanned.flatMap(({ lifts }) => lifts),
    messages,
    options,
  )

  const typed: string[] = []
  for (const file of scanned) {
    options.signal.throwIfAborted()
    const replacements: Replacement[] = []
    const texts = file.lifts.map((lift): FoundText => {
      const { phrase, message, words, component, problem } = lift
      const found = { file: file.code.file, line: file.lineAt(phrase.start), problem }
      if (!message) return { ...found, text: words, isNew: false }
      const namespace = messages.toNamespace(message.path)
      const known = messages.findKey(namespace, message.texts)
      const path = [
        ...namespace,
        known ??
          messages.add(namespace, [suggested.get(lift) ?? [], keysFor(lift.keyWords)].flat(), message.texts),
      ]
      if (component && !problem) replacements.push({ ...lift, component, path, texts: message.texts })
      return {
        ...found,
        text: Object.values(message.texts).at(-1) ?? '',
        key: path.join('.'),
        isNew: known === undefined,
      }
    })
    const change =
      options.rewritesCode && replacements.length > 0
        ? await rewriteFile(file, replacements, app, library, options)
        : undefined
    if (typeof change === 'object') plan.changes.push(change)
    if (typeof change === 'object' && file.code.isTyped) typed.push(change.file)
    plan.texts.push(
      ...texts.map((text) =>
        typeof change === 'string' ? { ...text, problem: text.problem ?? change } : text,
      ),
    )
  }

  const types = options.writesTypes && !isFlat ? planKeyTypes(name, place, typed, app.all) : undefined
  if (plan.texts.length > 0)
    (await warnOfSetup(project, name, place.file, plan.changes.length > 0 ? app.all : undefined)).forEach(
      options.warn,
    )
  plan.changes = [await messages.toChange(), ...plan.changes, types].flatMap((change) => change ?? [])
  return plan
}

export async function applyExtraction(
  { root, files }: Project,
  changes: FileChange[],
  journal: Journal,
): Promise<void> {
  // A model may have taken its time, with the editor open meanwhile.
  for (const { file, before } of changes) {
    const now = await files.read(file)
    if (now && before ? !now.equals(before.bytes) : now !== before)
      throw new CuesmithError('E_STALE', 'The file has changed meanwhile, so nothing was written.', {
        file,
        hint: 'Run the command again.',
      })
  }
  for (const { file, bytes } of changes)
    await writeJournalled(journal, join(root, file), bytes, true).catch((error: unknown) => {
      throw toCuesmithError(error, file)
    })
}
