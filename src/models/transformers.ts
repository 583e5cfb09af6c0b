// Loads the runtime, in the worker. Its types are declared here, so that it need not be installed to check ours.
import { createRequire } from 'node:module'
import { posix } from 'node:path'
import { CuesmithError, messageOf } from '../errors.ts'
import type { ModelFiles } from './model.ts'
import { describeRuntimeInstall, RUNTIME_INSTALL } from './runtime.ts'

/** ONNX Runtime's level for fatal errors. It prints the others, and then throws them too. */
const LOG_FATAL = 4

export type TensorData = Float32Array | BigInt64Array | Uint8Array

export interface Tensor<Data extends TensorData = TensorData> {
  type: string
  data: Data
  dims: readonly number[]
}

/** A session of ONNX Runtime. A dimension that varies is given by a name. */
export interface Session {
  inputMetadata: { name: string; shape: (number | string)[] }[]
  outputNames: string[]
  run(feeds: Record<string, Tensor>, outputs?: string[]): Promise<Record<string, Tensor<Float32Array>>>
}

export interface LoadedModel {
  sessions: Record<string, Session | undefined>
  dispose(): Promise<unknown>
}

interface ModelClass {
  from_pretrained(folder: string, options: Record<string, unknown>): Promise<LoadedModel>
}

export interface Runtime {
  env: { version: string; allowRemoteModels: boolean; useFSCache: boolean }
  Tensor: new <Data extends TensorData>(
    type: string,
    data: Data,
    dims: readonly number[],
  ) => { ort_tensor: Tensor<Data> }
  PreTrainedTokenizer: new (tokenizer: object, config: object) => { tokenize(text: string): string[] }
  AutoModelForSeq2SeqLM: ModelClass
}

/** `path` is what `findRuntime` returned. */
export function loadRuntime(path: string): Runtime {
  const { name, range } = RUNTIME_INSTALL
  let runtime: Runtime
  try {
    runtime = createRequire(import.meta.url)(path) as Runtime
  } catch (cause) {
    const isIntelMac = process.platform === 'darwin' && process.arch === 'x64'
    throw new CuesmithError(
      'E_AI_SERVICE',
      `${name} could not be loaded: ${messageOf(cause).split('\n')[0]}`,
      {
        hint: isIntelMac
          ? 'It has no build for Intel Macs. Use another engine, such as Ollama.'
          : `Install it again on this machine: ${describeRuntimeInstall()}`,
        cause,
      },
    )
  }
  if (Number.parseInt(runtime.env.version) < Number.parseInt(range.slice(1)))
    throw new CuesmithError('E_AI_SERVICE', `${name} ${runtime.env.version} is too old.`, {
      hint: `Update it: ${describeRuntimeInstall()}`,
    })
  // Downloads are ours. The worker has its own copy of these settings, so the user's own code keeps theirs.
  runtime.env.allowRemoteModels = false
  runtime.env.useFSCache = false
  return runtime
}

export function loadWeights(
  modelClass: ModelClass,
  { folder, weights }: ModelFiles,
  threads: number,
): Promise<LoadedModel> {
  const [file = ''] = weights
  return modelClass.from_pretrained(folder, {
    local_files_only: true,
    device: 'cpu',
    dtype: file.includes('_quantized') ? 'q8' : 'fp32',
    subfolder: posix.parse(file).dir,
    session_options: {
      intraOpNumThreads: threads,
      logSeverityLevel: LOG_FATAL,
      // Threads that spin while they wait double the time on a machine that has other work.
      extra: { session: { intra_op: { allow_spinning: '0' } } },
    },
  })
}
