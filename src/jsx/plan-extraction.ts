// Works out every change that `scan` or `codegen` makes, and writes nothing.
import { type CatalogText, createLineFinder, encodeCatalog, toLineFeeds } from '../catalogs/catalog-text.ts'
import { pluralRulesOf } from '../catalogs/plural-forms.ts'
import { createWarning, type Warning } from '../errors.ts'
import type { Project } from '../project/config/project.ts'
import { quote } from '../text/words.ts'
import type { Model } from '../translate/engine.ts'
import { checkSetup, detectLibrary, hasFlatKeys, usesAppRouter } from './app-setup.ts'
import { type CatalogEditor, openCatalogEditor } from './catalog-editor.ts'
import { planKeyTypes } from './key-types.ts'
import { locateCatalog } from './locate-catalog.ts'
import type { FileChange, LibraryName } from './model.ts'
import { type AppCode, readAppCode } from './read-app-code.ts'
import { suggestKeys } from './suggest-keys.ts'
import { type Code, parseCode } from './syntax/ast.ts'
import { type Extraction, findExtractions, type InlineText } from './syntax/find-extractions.ts'
import type { Library } from './syntax/library.ts'
import { keyCandidatesFor } from './syntax/naming.ts'
import { nextIntl } from './syntax/next-intl.ts'
import { createReactI18next } from './syntax/react-i18next.ts'
import { type Replacement, rewrite } from './syntax/rewrite.ts'

export interface PlanOptions {
  /** Files or folders, relative to the working directory. Empty for the whole project. */
  paths: string[]
  /** By default it is detected from package.json. */
  library?: LibraryName
  /** Inline mode: new calls include their source text, and the text in a call overrides the catalog's. */
  isInline: boolean
  rewritesCode: boolean
  writesTypes: boolean
  /** Names the new keys. Without it, keys are made from the text. */
  model?: Model
  signal: AbortSignal
  onWarning: (warning: Warning) => void
}

interface FoundText {
  file: string
  line: number
  /** The message, or the plain text of a phrase that cannot become one. */
  text: string
  key?: string
  /** Whether this run adds it to the catalog. */
  isNew: boolean
  /** Whether it was found in an existing call, where inline mode put it. */
  isInCall?: boolean
  /** Why `codegen` does not replace it. */
  problem?: string
}

export interface ExtractionPlan {
  library: LibraryName
  catalog: string
  texts: FoundText[]
  /** The keys whose text in the catalog is replaced with the inline text of a call. */
  updated: string[]
  /**
   * In the order to write them. The catalog is first, so that a crash never leaves a call without its
   * message.
   */
  changes: FileChange[]
}

interface PlanContext {
  app: AppCode
  library: Library
  editor: CatalogEditor
  sourceLocale: string
  options: PlanOptions
}

interface ScannedFile {
  original: CatalogText
  code: Code
  lineAt: (offset: number) => number
  extractions: Extraction[]
  inlineTexts: InlineText[]
}

function hasEnglishPlurals(locale: string): boolean {
  const rules = pluralRulesOf(locale)
  return [0, 1, 2, 21, 1.5].map((number) => rules.select(number)).join() === 'other,one,other,other,other'
}

/** Warns and returns undefined for a file that cannot be read safely. */
function scanFile(
  original: CatalogText,
  { app, library, sourceLocale, options }: PlanContext,
): ScannedFile | undefined {
  const { file } = original
  const text = toLineFeeds(original.text)
  const lineAt = createLineFinder(text)
  function skip(why: string, offset = 0): undefined {
    options.onWarning(createWarning('W_SKIPPED', `Skipped: ${why}`, { file, line: lineAt(offset) }))
  }
  if (original.warnings.length > 0) return skip('its encoding is in doubt. Save it as UTF-8.')
  const code = parseCode(app.parse, file, text)
  if ('problem' in code) return skip(`it does not parse: ${code.problem.replace(/\.$/, '')}.`, code.offset)
  const context = { code, projectIndex: app.projectIndex, hasEnglishPlurals: hasEnglishPlurals(sourceLocale) }
  try {
    return { original, code, lineAt, ...findExtractions(context, library) }
  } catch (error) {
    // A stack overflow.
    if (error instanceof RangeError) return skip('it is nested too deeply.')
    throw error
  }
}

/**
 * Copies the inline texts of existing calls to the catalog. If the two differ, either may be the one that was
 * edited, so the catalog is overwritten only in inline mode.
 */
function copyInlineTexts(
  files: ScannedFile[],
  { editor, options }: PlanContext,
): { added: FoundText[]; updated: string[] } {
  const added: FoundText[] = []
  const updated: string[] = []
  const visitedKeys = new Set<string>()

  function copy(path: string[], text: string, location: { file: string; line: number }): void {
    const key = path.join('.')
    const existing = editor.textAt(path)
    const isFirstUse = !visitedKeys.has(key)
    visitedKeys.add(key)
    if (existing === text || existing === null) return
    if (existing === undefined) added.push({ ...location, key, text, isNew: true, isInCall: true })
    else if (options.isInline && isFirstUse) updated.push(key)
    else {
      const remedy = isFirstUse
        ? "Change one of them, or take the code's with --inline."
        : 'Another call has that text, so give this one a key of its own.'
      const message = `The catalog has ${quote(existing)} for "${key}". ${remedy}`
      options.onWarning(createWarning('W_TEXT_DIFFERS', message, location))
      return
    }
    editor.set(path, text)
  }

  for (const { code, lineAt, inlineTexts } of files)
    for (const { offset, path, texts } of inlineTexts)
      for (const [suffix, text] of Object.entries(texts))
        copy([...path.slice(0, -1), `${path.at(-1)}${suffix}`], text, {
          file: code.file,
          line: lineAt(offset),
        })
  return { added, updated }
}

/** Asks the model, if there is one, to name the messages that the catalog does not have yet. */
async function suggestNewKeys(
  files: ScannedFile[],
  { editor, options }: PlanContext,
): Promise<Map<Extraction, string | undefined>> {
  if (!options.model) return new Map()
  const unnamed = files
    .flatMap(({ extractions }) => extractions)
    .filter(
      ({ message }) =>
        message && editor.findKey(editor.toNamespace(message.path), message.texts) === undefined,
    )
  const { keys, problem } = await suggestKeys(
    options.model,
    unnamed.map(({ message, displayText }) => ({
      component: message?.path.join('.') ?? '',
      text: displayText,
    })),
  )
  if (problem)
    options.onWarning(
      createWarning('W_PASS_SKIPPED', `Some keys are made from their text, because ${problem}.`),
    )
  return new Map(unnamed.map((extraction, index) => [extraction, keys[index]]))
}

/** Adds a file's messages to the catalog. A text that its namespace already has keeps its key. */
function addMessages(
  { code, lineAt, extractions }: ScannedFile,
  suggestedKeys: Map<Extraction, string | undefined>,
  editor: CatalogEditor,
): { texts: FoundText[]; replacements: Replacement[] } {
  const replacements: Replacement[] = []
  const texts = extractions.map((extraction): FoundText => {
    const { phrase, message, displayText, keyText, component, problem } = extraction
    const found = { file: code.file, line: lineAt(phrase.start), problem }
    if (!message) return { ...found, text: displayText, isNew: false }
    const namespace = editor.toNamespace(message.path)
    const existingKey = editor.findKey(namespace, message.texts)
    const key =
      existingKey ??
      editor.add(
        namespace,
        [suggestedKeys.get(extraction) ?? [], keyCandidatesFor(keyText)].flat(),
        message.texts,
      )
    const path = [...namespace, key]
    if (component && !problem) replacements.push({ ...extraction, component, path, texts: message.texts })
    return {
      ...found,
      text: Object.values(message.texts).at(-1) ?? '',
      key: path.join('.'),
      isNew: existingKey === undefined,
    }
  })
  return { texts, replacements }
}

/** Returns a problem, and no change at all, if the result would not parse or cannot be encoded. */
async function rewriteFile(
  { original, code }: ScannedFile,
  replacements: Replacement[],
  { app, library, options }: PlanContext,
): Promise<{ change?: FileChange; problem?: string }> {
  const after = rewrite(code, replacements, library, options.isInline)
  if ('problem' in parseCode(app.parse, code.file, after))
    return { problem: 'the file would not parse afterwards' }
  return encodeCatalog(after, original, code.file).then(
    (bytes) => ({ change: { file: code.file, before: original, after, bytes } }),
    () => ({
      problem: `the file's encoding, ${original.encoding}, cannot hold the result; save it as UTF-8`,
    }),
  )
}

async function planFiles(
  files: ScannedFile[],
  context: PlanContext,
): Promise<{ texts: FoundText[]; changes: FileChange[]; changedTypeScriptFiles: string[] }> {
  const { editor, options } = context
  const suggestedKeys = await suggestNewKeys(files, context)
  const allTexts: FoundText[] = []
  const changes: FileChange[] = []
  const changedTypeScriptFiles: string[] = []
  for (const file of files) {
    options.signal.throwIfAborted()
    const { texts, replacements } = addMessages(file, suggestedKeys, editor)
    const { change, problem } =
      options.rewritesCode && replacements.length > 0 ? await rewriteFile(file, replacements, context) : {}
    if (change) changes.push(change)
    if (change && file.code.isTypeScript) changedTypeScriptFiles.push(change.file)
    for (const text of texts) allTexts.push(problem ? { ...text, problem: text.problem ?? problem } : text)
  }
  return { texts: allTexts, changes, changedTypeScriptFiles }
}

export async function planExtraction(project: Project, options: PlanOptions): Promise<ExtractionPlan> {
  const libraryName = options.library ?? (await detectLibrary(project))
  const catalog = await locateCatalog(project, libraryName)
  const { app, warnings } = await readAppCode(project, options.paths)
  for (const warning of warnings) options.onWarning(warning)
  const isFlat = libraryName === 'react-i18next' && hasFlatKeys(app.scripts)
  const editor = await openCatalogEditor(project, catalog.file, isFlat)
  const library =
    libraryName === 'next-intl'
      ? nextIntl
      : createReactI18next({ ns: catalog.ns, hasServerComponents: usesAppRouter(app.scripts) })
  const context = { app, library, editor, options, sourceLocale: project.config.sourceLocale }

  const files = app.filesToScan.flatMap((file) => scanFile(file, context) ?? [])
  const inline = copyInlineTexts(files, context)
  const extracted = await planFiles(files, context)
  const texts = [...inline.added, ...extracted.texts]
  const keyTypes =
    options.writesTypes && !isFlat
      ? planKeyTypes(libraryName, catalog, extracted.changedTypeScriptFiles, app.scripts)
      : undefined
  if (texts.length > 0) {
    const setup = { library: libraryName, catalog: catalog.file, addsCalls: extracted.changes.length > 0 }
    for (const warning of await checkSetup(project, app.scripts, setup)) options.onWarning(warning)
  }
  const changes = [await editor.toChange(), ...extracted.changes, keyTypes].flatMap((change) => change ?? [])
  return { library: libraryName, catalog: catalog.file, texts, updated: inline.updated, changes }
}
