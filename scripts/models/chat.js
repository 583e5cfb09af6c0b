// Prepares a small real chat model, and the two servers that people run such models with.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { findProgram } from '../setup.js'

const HUB_MODEL = 'HuggingFaceTB/SmolLM2-135M-Instruct'
const HUB_FILES = [
  'config.json',
  'generation_config.json',
  'model.safetensors',
  'special_tokens_map.json',
  'tokenizer.json',
  'tokenizer_config.json',
]
/** The model's name in Ollama. */
const MODEL = 'smollm2-135m'
/** The model's own chat template, in Ollama's syntax. */
const TEMPLATE =
  '{{ range .Messages }}<|im_start|>{{ .Role }}\n{{ .Content }}<|im_end|>\n{{ end }}<|im_start|>assistant\n'
/** Threads wait for each other in a busy loop, which makes several far slower than one on a shared machine. */
const THREADS = '1'
const START_TIMEOUT_MS = 120_000
const POLL_MS = 200
/** How much of a server's output is kept, to explain why it did not start. */
const LOG_LENGTH = 2000

const execute = promisify(execFile)

/** Returns the program's path. Each has an environment of its own, since their libraries have the same names. */
async function installProgram(folder, program, condaPackage) {
  const prefix = join(folder, condaPackage)
  const installed = join(prefix, 'bin', program)
  // An environment cannot be renamed into place, so a file marks one that is complete.
  const marker = join(prefix, '.complete')
  const found = findProgram(program) ?? (existsSync(marker) ? installed : undefined)
  if (found) return found
  const micromamba = findProgram('micromamba')
  if (!micromamba) throw new Error(`Put ${program} on the PATH, or micromamba, which can install it.`)
  console.log(`Installing ${condaPackage} from conda-forge`)
  await rm(prefix, { recursive: true, force: true })
  const options = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge', '--prefix', prefix]
  await execute(micromamba, ['create', ...options, `${condaPackage}=*=cpu*`], {
    env: { ...process.env, MAMBA_ROOT_PREFIX: join(folder, 'mamba') },
  })
  await writeFile(marker, '')
  return installed
}

async function download(folder) {
  const hub = process.env.HF_ENDPOINT ?? 'https://huggingface.co'
  await mkdir(folder, { recursive: true })
  for (const name of HUB_FILES) {
    const path = join(folder, name)
    if (existsSync(path)) continue
    const url = `${hub}/${HUB_MODEL}/resolve/main/${name}`
    const response = await fetch(url).catch((error) => {
      throw new Error(`${url} cannot be reached: ${error.cause?.message ?? error.message}`)
    })
    if (!response.ok) throw new Error(`${url} answered with status ${response.status}.`)
    await writeFile(`${path}.part`, response.body)
    await rename(`${path}.part`, path)
  }
}

async function findFreePort() {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Starts a server, and waits until `readyUrl` answers. Returns a function that stops it. */
async function startServer(program, args, env, readyUrl) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] })
  let log = ''
  let hasEnded = false
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-LOG_LENGTH)))
  const ended = once(child, 'exit')
    .catch((error) => (log = error.message))
    .then(() => (hasEnded = true))
  async function stop() {
    child.kill()
    await ended
  }
  for (let waitedMs = 0; waitedMs < START_TIMEOUT_MS; waitedMs += POLL_MS) {
    const response = await fetch(readyUrl).catch(() => undefined)
    if (response?.ok) return stop
    if (hasEnded) break
    await sleep(POLL_MS)
  }
  await stop()
  throw new Error(`${program} did not start:\n${log}`)
}

/** Starts Ollama on a free loopback port. It sees only the prepared model, and none of the user's files. */
export async function startOllama({ ollama, home }) {
  const origin = `http://127.0.0.1:${await findFreePort()}`
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    OLLAMA_HOST: origin,
    OLLAMA_MODELS: join(home, 'models'),
    OLLAMA_NO_CLOUD: '1',
  }
  return { origin, env, stop: await startServer(ollama, ['serve'], env, origin) }
}

/** Starts llama.cpp's server on a free loopback port. */
export async function startLlamaCpp({ llamaServer, home, weights }) {
  const port = String(await findFreePort())
  const origin = `http://127.0.0.1:${port}`
  const args = [
    '--model',
    weights,
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '--ctx-size',
    '4096',
    '--threads',
    THREADS,
  ]
  const env = { PATH: process.env.PATH, HOME: home }
  return { origin, stop: await startServer(llamaServer, args, env, `${origin}/health`) }
}

/** Ollama converts the weights to the one file that both servers load. */
async function importModel(ollama, home, source) {
  console.log(`Downloading and importing ${HUB_MODEL}`)
  await download(source)
  await writeFile(
    join(source, 'Modelfile'),
    `FROM .\nTEMPLATE """${TEMPLATE}"""\nPARAMETER num_thread ${THREADS}\n`,
  )
  await mkdir(home, { recursive: true })
  const { env, stop } = await startOllama({ ollama, home })
  try {
    await execute(ollama, ['create', MODEL, '--quantize', 'q8_0'], { cwd: source, env, maxBuffer: Infinity })
  } finally {
    await stop()
  }
  await rm(source, { recursive: true })
}

async function prepare(folder) {
  const ollama = await installProgram(folder, 'ollama', 'ollama')
  const llamaServer = await installProgram(folder, 'llama-server', 'llama.cpp')
  const home = join(folder, 'home')
  // Ollama writes the manifest last.
  const manifest = join(home, 'models/manifests/registry.ollama.ai/library', MODEL, 'latest')
  if (!existsSync(manifest)) await importModel(ollama, home, join(folder, 'download'))
  const { layers } = JSON.parse(await readFile(manifest, 'utf8'))
  const { digest } = layers.find(({ mediaType }) => mediaType.endsWith('.model'))
  const weights = join(home, 'models/blobs', digest.replace(':', '-'))
  return { ollama, llamaServer, home, weights, model: MODEL }
}

/** Does whatever is not yet done under `folder`. Returns what `startOllama` and `startLlamaCpp` take. */
export function prepareChatModels(folder) {
  return prepare(resolve(folder, 'chat')).catch((error) => {
    throw new Error(`The chat model for the tests could not be prepared. ${error.message}`, { cause: error })
  })
}
