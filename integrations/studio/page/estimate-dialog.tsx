import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { countsCharacters } from '../../usage-unit.ts'
import type { Estimate, Problem, Status } from '../protocol.ts'
import { problemOf } from './api.ts'
import { Dialog, Notice } from './parts.tsx'
import { count, number } from './words.ts'

interface Props {
  title: string
  status: Status | undefined
  estimate: () => Promise<Estimate>
  start: () => Promise<unknown>
  onClose: () => void
}

const NO_ENGINE = {
  message: 'No engine is configured, so nothing can be translated.',
  hint: 'Set "engine" in the configuration, or start the studio with --provider local, which needs no key.',
}

function Figures({
  estimate: { cues, noun, files, syncs, usage, downloads },
  status,
}: {
  estimate: Estimate
  status: Status | undefined
}): VNode {
  const { engine, isFree } = status ?? {}
  const figures = [
    [
      'To translate',
      cues > 0
        ? `${count(cues, noun)} in ${count(files, 'file')}`
        : 'Nothing: it comes from the records for free',
    ],
    ['Engine', cues > 0 && (isFree ? `${engine}, on this computer` : engine)],
    ['To download first', downloads.join(', ')],
    ['Requests', !isFree && usage.requests > 0 && `about ${number(usage.requests)}`],
    [
      'Tokens',
      usage.completionTokens > 0 &&
        `about ${number(usage.promptTokens)} in, ${number(usage.completionTokens)} out`,
    ],
    ['Characters', countsCharacters(usage) && `about ${number(usage.promptTokens)}`],
    ['To sync', syncs > 0 && `${count(syncs, 'subtitle')}, on this computer`],
  ]
  return (
    <dl>
      {figures.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  )
}

/** Shows the estimated cost of a job, and starts it only when the user confirms. */
export function EstimateDialog({ title, status, estimate, start, onClose }: Props): VNode {
  const [found, setFound] = useState<Estimate>()
  const [problem, setProblem] = useState<Problem>()
  const [isStarting, setStarting] = useState(false)
  const fail = (error: unknown): void => setProblem(problemOf(error))
  useEffect(() => void estimate().then(setFound, fail), [])
  const lacksEngine = found !== undefined && found.cues > 0 && !status?.engine
  const begin = (): void => {
    setStarting(true)
    start()
      .then(onClose, fail)
      .finally(() => setStarting(false))
  }
  return (
    <Dialog title={title} onClose={onClose}>
      {found ? <Figures estimate={found} status={status} /> : !problem && <p class="muted">Estimating…</p>}
      {lacksEngine && <Notice problem={NO_ENGINE} tone="warn" />}
      {problem && <Notice problem={problem} />}
      <footer>
        <button onClick={onClose}>Cancel</button>
        <button
          class="primary"
          disabled={!found || isStarting || (lacksEngine && found.syncs === 0)}
          onClick={begin}
        >
          Start
        </button>
      </footer>
    </Dialog>
  )
}
