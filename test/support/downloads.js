// For the tests of how a download is shown. test/models has those that run a model.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

export const MODEL = 'Xenova/opus-mt-en-fr'
export const STARTED = `Downloading the model ${MODEL} (2.0 MB)`
export const ENDED = `Downloaded ${MODEL}`

/** The engine downloads nothing unless it finds its runtime. With this empty one, it fails afterwards. */
export const EMPTY_RUNTIME = { 'node_modules/@huggingface/transformers/index.js': '' }

const FILES = {
  'config.json': JSON.stringify({
    model_type: 'marian',
    eos_token_id: 0,
    pad_token_id: 1,
    decoder_start_token_id: 1,
  }),
  'tokenizer.json': JSON.stringify({ added_tokens: [], model: { vocab: [] } }),
  'tokenizer_config.json': JSON.stringify({ source_lang: 'en', target_lang: 'fr' }),
  'onnx/encoder_model_quantized.onnx': Buffer.alloc(1_000_000),
  'onnx/decoder_model_merged_quantized.onnx': Buffer.alloc(1_000_000),
}

/** Stands in for the Hugging Face hub, on loopback. `env` leads to it, and to a cache inside `project`. */
export async function startHub(project, beforeFile = async () => {}) {
  const requests = []
  const server = createServer(async ({ url, method }, response) => {
    requests.push(url)
    const file = FILES[url.replace(/^.*\/resolve\/main\//, '')]
    if (file === undefined) return response.writeHead(404).end()
    if (method === 'GET') await beforeFile()
    return response.writeHead(200, { 'content-length': Buffer.byteLength(file) }).end(file)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const env = {
    HF_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    HF_TOKEN: '',
    XDG_CACHE_HOME: project.path('node_modules/.user-cache'),
  }
  return { requests, env }
}
