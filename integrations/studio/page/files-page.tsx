// The page on which the user drops files, and downloads them converted or translated.
import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Dropped, DroppedFile, Language, Order, Problem, Status } from '../protocol.ts'
import { apiUrl, type Live, post, problemOf, useLive } from './api.ts'
import { EstimateDialog } from './estimate-dialog.tsx'
import { Notice } from './parts.tsx'
import { count } from './words.ts'

const SHOWN_WARNINGS = 3
const MIB = 2 ** 20

function FileLine({ file, onRemove }: { file: DroppedFile; onRemove?: () => void }): VNode {
  const { id, name, summary, origin, problem, warnings } = file
  return (
    <div class={origin ? 'file result' : 'file'}>
      <p>
        <bdi>{name}</bdi> <small>{summary}</small>
      </p>
      {origin && !problem && (
        <a class="button" href={apiUrl('download', { id })} download aria-label={`Download ${name}`}>
          Download
        </a>
      )}
      {onRemove && (
        <button class="quiet" aria-label={`Remove ${name}`} onClick={onRemove}>
          Remove
        </button>
      )}
      {problem && <Notice problem={problem} />}
      {warnings.slice(0, SHOWN_WARNINGS).map((warning) => (
        <small class="warning" key={warning}>
          {warning}
        </small>
      ))}
      {warnings.length > SHOWN_WARNINGS && (
        <small class="warning">and {count(warnings.length - SHOWN_WARNINGS, 'more warning')}</small>
      )}
    </div>
  )
}

function LanguagePicker({
  languages,
  chosen,
  onChange,
}: {
  languages: Language[]
  chosen: string[]
  onChange: (locales: string[]) => void
}): VNode {
  return (
    <div class="languages">
      <label>
        Translate into
        <select value="" onChange={({ currentTarget }) => onChange([...chosen, currentTarget.value])}>
          <option value="">{chosen.length > 0 ? 'Add a language' : 'No translation'}</option>
          {languages
            .filter(({ locale }) => !chosen.includes(locale))
            .map(({ locale, name }) => (
              <option key={locale} value={locale}>
                {name}
              </option>
            ))}
        </select>
      </label>
      {languages
        .filter(({ locale }) => chosen.includes(locale))
        .map(({ locale, name }) => (
          <button
            key={locale}
            class="chip"
            aria-label={`Remove ${name}`}
            onClick={() => onChange(chosen.filter((other) => other !== locale))}
          >
            {name} ×
          </button>
        ))}
    </div>
  )
}

/**
 * Handles drops anywhere in the window, because the browser would open a file that misses the drop zone.
 * Returns whether files are being dragged over it.
 */
function useDrops(onFiles: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false)
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      event.preventDefault()
      setOver(event.type === 'dragover')
      if (event.type === 'drop') onFiles([...(event.dataTransfer?.files ?? [])])
    }
    const types = ['dragover', 'dragleave', 'drop'] as const
    for (const type of types) addEventListener(type, handle)
    return () => types.forEach((type) => removeEventListener(type, handle))
  })
  return isOver
}

/** A dropped folder looks like a file until it is read. */
async function isReadable(file: File): Promise<boolean> {
  try {
    await file.slice(0, 1).arrayBuffer()
    return true
  } catch {
    return false
  }
}

/** Returns the problem if the file could not be uploaded. */
async function uploadFile(file: File, maxBytes: number): Promise<Problem | undefined> {
  if (file.size > maxBytes) return { message: `The file is over the limit of ${maxBytes / MIB} MiB.` }
  if (!(await isReadable(file)))
    return { message: 'It cannot be read.', hint: 'Of a folder, drop the files or a zip.' }
  return post(apiUrl('drop', { name: file.name }), file).then(() => undefined, problemOf)
}

function DropZone({
  reading,
  maxBytes,
  onFiles,
}: {
  /** The name of the file that is being uploaded. */
  reading: string | undefined
  maxBytes: number | undefined
  onFiles: (files: File[]) => Promise<void>
}): VNode {
  const isOver = useDrops((dropped) => void onFiles(dropped))
  return (
    <label class={isOver ? 'drop over' : 'drop'}>
      <strong>
        {reading ? `Reading ${reading}…` : 'Drop subtitles or an archive here, or choose files'}
      </strong>
      <span class="muted">
        SRT, WebVTT, ASS, TTML and more · zip, 7z, RAR, tar
        {maxBytes !== undefined && ` · up to ${maxBytes / MIB} MiB each`}
      </span>
      <input
        class="unseen"
        type="file"
        multiple
        onChange={({ currentTarget }) =>
          void onFiles([...(currentTarget.files ?? [])]).then(() => (currentTarget.value = ''))
        }
      />
    </label>
  )
}

function FormatPicker({
  formats,
  chosen,
  onChange,
}: {
  formats: Dropped['formats']
  chosen: string | undefined
  onChange: (format: string | undefined) => void
}): VNode {
  return (
    <label>
      Format
      <select
        value={chosen ?? ''}
        onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}
      >
        <option value="">As it is, in UTF-8</option>
        {formats.map(({ name, title }) => (
          <option key={name} value={name}>
            {title}
          </option>
        ))}
      </select>
    </label>
  )
}

/** Each dropped file with its results. `onRemove` gets no id when all files are to be removed. */
function DroppedFileList({
  files,
  onRemove,
}: {
  files: DroppedFile[]
  onRemove: (id?: string) => void
}): VNode {
  return (
    <>
      <ul class="card files">
        {files
          .filter(({ origin }) => !origin)
          .map((input) => (
            <li key={input.id}>
              <FileLine file={input} onRemove={() => onRemove(input.id)} />
              {files
                .filter(({ origin }) => origin === input.id)
                .map((result) => (
                  <FileLine key={result.id} file={result} />
                ))}
            </li>
          ))}
      </ul>
      <div class="toolbar end">
        <button onClick={() => onRemove()}>Remove all</button>
        {files.some(({ origin, problem }) => origin && !problem) && (
          <a class="button primary" href={apiUrl('download.zip')} download>
            Download all as a zip
          </a>
        )}
      </div>
    </>
  )
}

export function FilesPage({ status }: { status: Live<Status> }): VNode {
  const { data, refresh } = useLive<Dropped>(apiUrl('dropped'))
  const [order, setOrder] = useState<Order>({ format: 'vtt', locales: [] })
  const [problems, setProblems] = useState<Problem[]>([])
  const [reading, setReading] = useState<string>()
  const [isConfirming, setConfirming] = useState(false)
  const { progress, finished } = status.data ?? {}
  useEffect(() => void (finished && refresh()), [finished?.id])
  const { files = [], formats = [], languages = [], maxBytes = Infinity } = data ?? {}

  async function upload(dropped: File[]): Promise<void> {
    setProblems([])
    for (const file of dropped) {
      setReading(file.name)
      const problem = await uploadFile(file, maxBytes)
      if (problem)
        setProblems((earlier) => [
          ...earlier,
          { message: `${file.name}: ${problem.message}`, hint: problem.hint },
        ])
    }
    setReading(undefined)
    await refresh()
  }

  const attempt = (request: Promise<unknown>): void =>
    void request.then(refresh, (error: unknown) => setProblems([problemOf(error)]))
  const remove = (id?: string): void => attempt(post(apiUrl('remove', id === undefined ? {} : { id })))
  const make = (): Promise<unknown> => post(apiUrl('make'), order).then(status.refresh)
  const inputs = files.filter(({ origin }) => !origin)
  const usable = inputs.filter(({ problem }) => !problem).length
  const translates = order.locales.length > 0
  return (
    <main class="page narrow">
      <div class="heading">
        <div>
          <h1>Convert or translate files</h1>
          <p class="muted">No project is needed, and no file of yours is changed.</p>
        </div>
      </div>
      <DropZone reading={reading} maxBytes={data?.maxBytes} onFiles={upload} />
      {problems.map((problem) => (
        <Notice key={problem.message} problem={problem} />
      ))}
      {inputs.length > 0 && (
        <>
          <div class="toolbar order">
            <FormatPicker
              formats={formats}
              chosen={order.format}
              onChange={(format) => setOrder({ ...order, format })}
            />
            <LanguagePicker
              languages={languages}
              chosen={order.locales}
              onChange={(locales) => setOrder({ ...order, locales })}
            />
            <button
              class="primary"
              disabled={usable === 0 || progress?.canStop}
              onClick={() => (translates ? setConfirming(true) : attempt(make()))}
            >
              {translates ? `Translate ${count(usable, 'file')}…` : `Convert ${count(usable, 'file')}`}
            </button>
          </div>
          <DroppedFileList files={files} onRemove={remove} />
        </>
      )}
      {isConfirming && (
        <EstimateDialog
          title={`Translate ${count(usable, 'file')}`}
          status={status.data}
          estimate={() => post(apiUrl('estimate-dropped'), order)}
          start={make}
          onClose={() => setConfirming(false)}
        />
      )}
    </main>
  )
}
