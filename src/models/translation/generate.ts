// Greedy decoding over the runtime's sessions. Its own `generate` keeps running the rows that have ended until
// the longest has, and copies each row's scores several times.
import { MessageChannel } from 'node:worker_threads'
import type { Runtime, Session, Tensor, TensorData } from '../transformers.ts'

export interface Network {
  runtime: Runtime
  encoder: Session
  decoder: Session
  endToken: number
  padToken: number
}

export interface Row {
  input: number[]
  /** The most tokens that its output may have. */
  maxTokens: number
}

const PAST = 'past_key_values'
const PRESENT = 'present'

function createTensor({ runtime }: Network, type: string, data: TensorData, dims: readonly number[]): Tensor {
  return new runtime.Tensor(type, data, dims).ort_tensor
}

/** A buffer that is transferred to a closed port is freed at once. */
const closedPort = new MessageChannel().port1
closedPort.close()

/**
 * Each step returns megabytes of new buffers. Left to the garbage collector, they cause a full collection every
 * few steps, which takes as long as the model itself.
 */
function free(tensor: Tensor | undefined): void {
  if (tensor?.data.buffer instanceof ArrayBuffer) closedPort.postMessage(null, [tensor.data.buffer])
}

function toIdTensor(network: Network, rows: number[][], padding = 0): Tensor {
  const width = Math.max(...rows.map((row) => row.length))
  const data = new BigInt64Array(rows.length * width).fill(BigInt(padding))
  rows.forEach((row, index) => data.set(row.map(BigInt), index * width))
  return createTensor(network, 'int64', data, [rows.length, width])
}

/** Keeps the rows that `kept` lists, in place. None may move to the place of another that is kept. */
function keepRows(network: Network, { type, data, dims }: Tensor, kept: number[]): Tensor {
  const [rows = 1, ...rest] = dims
  const size = data.length / rows
  kept.forEach((from, to) => {
    if (from !== to) data.copyWithin(to * size, from * size, (from + 1) * size)
  })
  return createTensor(network, type, data.subarray(0, kept.length * size), [kept.length, ...rest])
}

/** Lists the rows that go on. The last rows fill the gaps, so that as few as possible are copied. */
function closeGaps(goesOn: boolean[]): number[] {
  const open = goesOn.flatMap((isOpen, row) => (isOpen ? row : []))
  return Array.from({ length: open.length }, (_, row) => (goesOn[row] ? row : (open.pop() ?? row)))
}

/** Returns the best token for the last position of a row. */
function pickToken({ data, dims }: Tensor<Float32Array>, row: number, padToken: number): number {
  const [, positions = 1, tokens = 0] = dims
  const end = (row + 1) * positions * tokens
  const scores = data.subarray(end - tokens, end)
  // Marian often scores padding highest, which is why its configs list it in `bad_words_ids`.
  scores[padToken] = -Infinity
  let best = 0
  let bestScore = -Infinity
  for (let token = 0; token < tokens; token++) {
    const score = scores[token] as number
    if (score <= bestScore) continue
    best = token
    bestScore = score
  }
  return best
}

/** Runs the encoder. Returns the decoder's inputs that have a row for each sentence, with empty caches. */
async function encode(network: Network, rows: Row[]): Promise<Record<string, Tensor>> {
  const inputs = rows.map(({ input }) => input)
  const mask = toIdTensor(
    network,
    inputs.map((input) => input.map(() => 1)),
  )
  const { last_hidden_state: hidden } = await network.encoder.run({
    input_ids: toIdTensor(network, inputs, network.padToken),
    attention_mask: mask,
  })
  if (!hidden) throw new Error('The encoder has no output named last_hidden_state.')
  const state: Record<string, Tensor> = { encoder_attention_mask: mask, encoder_hidden_states: hidden }
  for (const { name, shape } of network.decoder.inputMetadata) {
    const dims = [rows.length, Number(shape[1]), 0, Number(shape[3])]
    if (name.startsWith(PAST)) state[name] = createTensor(network, 'float32', new Float32Array(), dims)
  }
  return state
}

/**
 * Returns each row's tokens, between `start` and the end token, or undefined if it did not end in time.
 * `beforeStep` may throw to stop.
 */
export async function generate(
  network: Network,
  rows: Row[],
  start: number[],
  beforeStep: () => void,
): Promise<(number[] | undefined)[]> {
  const { decoder, endToken, padToken } = network
  // The keys and values of the encoder's output come from the first step alone.
  const laterOutputs = decoder.outputNames.filter((name) => !name.includes('.encoder.'))
  const takesPosition = decoder.inputMetadata.some(({ name }) => name === 'cache_position')
  const results: (number[] | undefined)[] = rows.map(() => undefined)
  let open = rows.map(({ maxTokens }, index) => ({ index, maxTokens, tokens: [] as number[] }))

  beforeStep()
  const state = await encode(network, rows)
  for (let step = 0; open.length > 0; step++) {
    beforeStep()
    const isFirst = step === 0
    const inputs = open.map(({ tokens }) => (isFirst ? start : tokens.slice(-1)))
    const feeds: Record<string, Tensor> = {
      ...state,
      input_ids: toIdTensor(network, inputs),
      use_cache_branch: createTensor(network, 'bool', Uint8Array.of(isFirst ? 0 : 1), [1]),
    }
    if (takesPosition) {
      const positions = isFirst ? [...start.keys()] : [start.length + step - 1]
      feeds.cache_position = createTensor(network, 'int64', BigInt64Array.from(positions, BigInt), [
        positions.length,
      ])
    }
    const { logits, ...caches } = await decoder.run(feeds, isFirst ? decoder.outputNames : laterOutputs)
    if (!logits) throw new Error('The decoder has no output named logits.')
    for (const [name, cache] of Object.entries(caches)) {
      if (!name.startsWith(PRESENT)) continue
      const input = name.replace(PRESENT, PAST)
      free(state[input])
      state[input] = cache
    }

    const goesOn = open.map(({ index, maxTokens, tokens }, row) => {
      const token = pickToken(logits, row, padToken)
      if (token === endToken) results[index] = tokens
      else tokens.push(token)
      return token !== endToken && tokens.length < maxTokens
    })
    free(logits)
    if (goesOn.every(Boolean)) continue
    const kept = closeGaps(goesOn)
    open = kept.flatMap((row) => open[row] ?? [])
    for (const [name, tensor] of Object.entries(state)) state[name] = keepRows(network, tensor, kept)
  }
  Object.values(state).forEach(free)
  return results
}
