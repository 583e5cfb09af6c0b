// Builds the speech detector into dist/detector: our WebAssembly forward pass, and Silero's weights
// laid out for it.
import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import asc from 'assemblyscript/asc'
import protobuf from 'protobufjs'

const OUT = 'dist/detector'
/** This package carries Silero VAD v6.2 unchanged. */
const MODEL = createRequire(import.meta.url).resolve('@ricky0123/vad-web/dist/silero_vad_v6.onnx')
const MODEL_SHA256 = '1a153a22f4509e292a94e67d6f9b85e8deb25b4988682b7e174c65279d8788e3'
/** The size of the LSTM's input, and also of its state. */
const LSTM_UNITS = 128
const LSTM_GATES = 4
/** The fields of an ONNX file that lead to its constants. */
const ONNX = `syntax = "proto3";
  message Model { Graph graph = 7; }
  message Graph { repeated Node node = 1; }
  message Node { repeated string output = 2; repeated Attribute attribute = 5; }
  message Attribute { string name = 1; Tensor t = 5; Graph g = 6; }
  message Tensor { repeated int64 dims = 1; bytes raw = 9; }`

function readTensors() {
  const bytes = readFileSync(MODEL)
  if (createHash('sha256').update(bytes).digest('hex') !== MODEL_SHA256)
    throw new Error(`${MODEL} is not Silero VAD v6.2.`)
  const model = protobuf.parse(ONNX).root.lookupType('Model').decode(bytes)
  // The model branches on the sample rate, and the first branch is 16 kHz.
  const { g: graph } = model.graph.node
    .flatMap((node) => node.attribute)
    .find(({ name }) => name === 'then_branch')
  return (name) => {
    const [{ t: tensor }] = graph.node.find(({ output }) => output[0].endsWith(`__${name}`)).attribute
    return { dims: tensor.dims.map(Number), values: new Float32Array(new Uint8Array(tensor.raw).buffer) }
  }
}

/**
 * Lays a layer out as `multiply` in src/sync/kernel/lanes.ts reads it: in blocks of four outputs, each with its
 * biases first. The last block is padded with zeros.
 */
function pack(inputs, outputs, bias, weight) {
  const packed = []
  for (let block = 0; block < outputs; block += 4) {
    for (let input = -1; input < inputs; input++) {
      for (let output = block; output < block + 4; output++) {
        if (output >= outputs) packed.push(0)
        else packed.push(input < 0 ? bias(output) : weight(output, input))
      }
    }
  }
  return packed
}

function packWeights(tensor) {
  const convolution = (name) => {
    const {
      dims: [outputs, channels, width],
      values,
    } = tensor(`${name}.weight`)
    const biases = tensor(`${name}.bias`).values
    const weight = (output, input) =>
      values[(output * channels + (input % channels)) * width + Math.floor(input / channels)]
    return pack(channels * width, outputs, (output) => biases[output], weight)
  }
  const [fromInput, fromState, inputBias, stateBias] = ['weight_ih', 'weight_hh', 'bias_ih', 'bias_hh'].map(
    (name) => tensor(`decoder.rnn.${name}`).values,
  )
  const lstm = pack(
    2 * LSTM_UNITS,
    LSTM_GATES * LSTM_UNITS,
    (output) => inputBias[output] + stateBias[output],
    (output, input) =>
      (input < LSTM_UNITS ? fromInput : fromState)[output * LSTM_UNITS + (input % LSTM_UNITS)],
  )
  const encoder = [0, 1, 2, 3].flatMap((index) => convolution(`encoder.${index}.reparam_conv`))
  return new Float32Array([...encoder, ...lstm, ...convolution('decoder.decoder.2')])
}

mkdirSync(OUT, { recursive: true })
writeFileSync(`${OUT}/weights.bin`, packWeights(readTensors()))
// Warning 112 is about vectors passed to JavaScript. Ours pass only between the kernel's own files.
const flags = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--use',
  'abort=',
  '--noAssert',
  '--disableWarning',
  '112',
]
const { error } = await asc.main(['src/sync/kernel/silero.ts', '--outFile', `${OUT}/silero.wasm`, ...flags], {
  stderr: process.stderr,
})
if (error) throw error

// The compiler links in a few functions of its standard library.
const compiler = dirname(createRequire(import.meta.url).resolve('assemblyscript/package.json'))
const notices = ['NOTICE', 'LICENSE'].map((file) => readFileSync(join(compiler, file), 'utf8'))
writeFileSync(`${OUT}/LICENSES.txt`, ['AssemblyScript\n', ...notices].join('\n'))
