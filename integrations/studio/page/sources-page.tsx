// The project's overview: a table with a row for each source and a column for each language.
import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Cell, Language, Progress, Source, Sources, Status } from '../protocol.ts'
import { apiUrl, get, type Live, post, useLive } from './api.ts'
import { EstimateDialog } from './estimate-dialog.tsx'
import { Badge, Empty, Notice, SyncBadge } from './parts.tsx'
import { trackHref } from './route.ts'
import { count, fold, number } from './words.ts'

const PAGE_SIZE = 100
/** How many rows "Show more" adds. */
const MORE_ROWS = 500
/** The interval between polls while the server is still reading the project, and afterwards. */
const POLL_MS = { reading: 100, complete: 1500 }

function StatusBadge({
  cell,
  translation: { pending, missing, drafts },
  noun,
}: {
  cell: Cell
  translation: NonNullable<Cell['translation']>
  noun: string
}): VNode {
  if (missing > 0 && cell.cues === 0)
    return (
      <Badge tone="warn" title={cell.stale}>
        Missing
      </Badge>
    )
  const hasOnlyDraftsPending = drafts > 0 && pending === drafts
  if (cell.stale !== undefined && !hasOnlyDraftsPending)
    return (
      <Badge tone="warn" title={cell.stale}>
        Stale{pending > 0 && `: ${count(pending, noun)}`}
      </Badge>
    )
  if (drafts > 0)
    return (
      <Badge tone="plain" title="A local model's or Apertium's, which a chat model or DeepL would replace">
        Draft
      </Badge>
    )
  return <Badge tone="good">Done</Badge>
}

function CellState({ cell, noun }: { cell: Cell; noun: string }): VNode {
  if (cell.hasError) return <Badge tone="bad">Error</Badge>
  if (!cell.translation)
    return (
      <Badge tone="plain" title="A file that cuesmith did not write">
        Supplied
      </Badge>
    )
  const { edited, flagged } = cell.translation
  return (
    <>
      <StatusBadge cell={cell} translation={cell.translation} noun={noun} />
      {edited > 0 && (
        <Badge tone="info">
          {number(edited)} {noun === 'cue' ? 'corrected' : 'by people'}
        </Badge>
      )}
      {flagged > 0 && <Badge tone="bad">{number(flagged)} flagged</Badge>}
    </>
  )
}

function CellContent({
  source,
  language: { locale, name },
  noun,
  progress,
}: {
  source: Source
  language: Language
  noun: string
  progress: Progress | undefined
}): VNode {
  const cell = source.cells?.find((candidate) => candidate.locale === locale)
  if (!cell)
    return (
      <span class="muted" aria-label="None">
        –
      </span>
    )
  const running = progress?.files[cell.file]
  if (running)
    return <progress aria-label={`Translating into ${name}`} value={running.done} max={running.total} />
  return (
    <a class="cell" href={trackHref(source.file, locale)} title={`Open ${cell.file}`}>
      <CellState cell={cell} noun={noun} />
    </a>
  )
}

function SourceRow({
  source,
  languages,
  progress,
}: {
  source: Source
  languages: Language[]
  progress: Progress | undefined
}): VNode {
  const { file, cells, sync, problems } = source
  const noun = source.isCatalog ? 'message' : 'cue'
  const slash = file.lastIndexOf('/') + 1
  return (
    <tr>
      <th scope="row">
        <a href={trackHref(file)}>
          <bdi>{file.slice(slash)}</bdi>
        </a>
        <small>
          <bdi>{file.slice(0, slash)}</bdi>
          {cells?.[0]?.cues ? `${slash > 0 ? ' · ' : ''}${count(cells[0].cues, noun)}` : ''}
        </small>
        {problems.map((problem) => (
          <Notice key={problem.message} problem={problem} />
        ))}
      </th>
      <td data-label="Sync">
        {cells ? !source.isCatalog && <SyncBadge sync={sync} /> : <span class="muted">Reading…</span>}
      </td>
      {languages.map((language) => (
        <td key={language.locale} data-label={language.name}>
          <CellContent source={source} language={language} noun={noun} progress={progress} />
        </td>
      ))}
    </tr>
  )
}

const isStale = ({ cells = [] }: Source): boolean => cells.some(({ stale }) => stale)
const needsAttention = (source: Source): boolean =>
  isStale(source) ||
  source.problems.length > 0 ||
  source.sync?.status === 'declined' ||
  (source.cells ?? []).some(({ translation }) => translation?.flagged)

function NoSources(): VNode {
  return (
    <Empty title="No subtitles here yet">
      <p>
        Put <code>talk.en.srt</code> beside <code>talk.mp4</code> in this folder, and it shows up here.{' '}
        <code>cuesmith init</code> sets the languages and the engine.
      </p>
      <a class="button primary" href="#files">
        Convert or translate single files
      </a>
    </Empty>
  )
}

function SourceTable({
  sources,
  languages,
  progress,
}: {
  sources: Source[]
  languages: Language[]
  progress: Progress | undefined
}): VNode {
  const [search, setSearch] = useState('')
  const [isNarrowed, setNarrowed] = useState(false)
  const [shown, setShown] = useState(PAGE_SIZE)
  const found = sources.filter(
    (source) => fold(source.file).includes(fold(search)) && (!isNarrowed || needsAttention(source)),
  )
  return (
    <>
      <div class="toolbar">
        <input
          type="search"
          aria-label="Search sources"
          placeholder="Search sources"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <label>
          <input type="checkbox" checked={isNarrowed} onChange={() => setNarrowed(!isNarrowed)} /> Needs
          attention
        </label>
      </div>
      <div class="card sources">
        <table>
          <thead>
            <tr>
              <th scope="col">Source</th>
              <th scope="col">Sync</th>
              {languages.map(({ locale, name }) => (
                <th scope="col" key={locale}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.slice(0, shown).map((source) => (
              <SourceRow key={source.file} source={source} languages={languages} progress={progress} />
            ))}
          </tbody>
        </table>
        {found.length === 0 && <Empty title="No source matches" />}
      </div>
      {found.length > shown && (
        <button onClick={() => setShown(shown + MORE_ROWS)}>
          Show more ({number(found.length - shown)} left)
        </button>
      )}
    </>
  )
}

export function SourcesPage({ status }: { status: Live<Status> }): VNode {
  const { data, error, refresh } = useLive<Sources>(apiUrl('sources'), (last) =>
    last?.isComplete === false ? POLL_MS.reading : POLL_MS.complete,
  )
  const [isConfirming, setConfirming] = useState(false)
  const { progress, finished, isFrozen, project } = status.data ?? {}
  useEffect(() => void (finished && refresh()), [finished?.id])

  const problem = error && !status.error && <Notice problem={error} />
  if (!data)
    return <main class="page">{problem || (!error && <p class="muted">Looking for subtitles…</p>)}</main>
  if (data.sources.length === 0)
    return (
      <main class="page">
        {problem}
        <NoSources />
      </main>
    )
  const stale = data.sources.filter(isStale).length
  const summary = stale > 0 ? `${number(stale)} to update` : 'nothing to translate'
  const state = data.isComplete ? summary : 'reading…'
  return (
    <main class="page">
      <div class="heading">
        <div>
          <h1>{project}</h1>
          <p class="muted">
            {count(data.sources.length, 'source')} · {count(data.languages.length, 'language')} · {state}
          </p>
        </div>
        <button
          class="primary"
          disabled={stale === 0 || isFrozen || progress !== undefined}
          onClick={() => setConfirming(true)}
        >
          Translate what is missing…
        </button>
      </div>
      {problem}
      {data.languages.length === 0 && (
        <Notice
          tone="info"
          problem={{
            message: 'No languages are configured.',
            hint: 'Set "locales" in the configuration, or run "cuesmith init".',
          }}
        />
      )}
      <SourceTable sources={data.sources} languages={data.languages} progress={progress} />
      {isConfirming && (
        <EstimateDialog
          title="Translate what is missing"
          status={status.data}
          estimate={() => get(apiUrl('estimate'))}
          start={() => post(apiUrl('translate')).then(status.refresh)}
          onClose={() => setConfirming(false)}
        />
      )}
    </main>
  )
}
