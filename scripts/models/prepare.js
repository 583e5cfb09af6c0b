// Installs and builds what local models need, unless it is already in the models' folder.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { findProgram, npm, run } from '../setup.js'
import { MODELS_FOLDER } from './folder.js'

const RUNTIME = { name: '@huggingface/transformers', version: '4.3.2' }
const PYTHON_PACKAGES = [
  'torch==2.13.0',
  'transformers==4.57.6',
  'optimum-onnx==0.1.0',
  'onnx==1.24.0',
  'onnxruntime==1.32.0',
  'sentencepiece==0.2.3',
  'ctranslate2==4.9.4',
]

function check(status, what) {
  if (status !== 0) throw new Error(`${what} failed with status ${status}.`)
}

/**
 * Calls `make` with an empty folder, unless that was already made from the same `recipe`. The stamp is written
 * last, so an interrupted run starts again.
 */
function prepare(name, recipe, make) {
  const folder = join(MODELS_FOLDER, name)
  const stamp = join(folder, '.recipe')
  const hash = createHash('sha256').update(JSON.stringify(recipe)).digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return folder
  console.log(`Preparing ${folder}`)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  make(folder)
  writeFileSync(stamp, hash)
  return folder
}

export function prepareRuntime() {
  return prepare('runtime', RUNTIME, (cwd) => {
    writeFileSync(join(cwd, 'package.json'), '{ "private": true }\n')
    // The only install script that does anything downloads CUDA.
    const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefix', cwd]
    check(npm(['install', `${RUNTIME.name}@${RUNTIME.version}`, ...flags], { cwd }), 'Installing the runtime')
  })
}

export function unlinkRuntime(root) {
  rmSync(join(root, 'node_modules', RUNTIME.name), { recursive: true, force: true })
}

/** Lets the project in `root` import the prepared runtime. */
export function linkRuntime(root) {
  const link = join(root, 'node_modules', RUNTIME.name)
  mkdirSync(dirname(link), { recursive: true })
  unlinkRuntime(root)
  symlinkSync(join(MODELS_FOLDER, 'runtime/node_modules', RUNTIME.name), link, 'junction')
}

/** Returns the path of a Python that has the exporters. */
export function preparePython() {
  const python = join(
    MODELS_FOLDER,
    'python',
    process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python',
  )
  prepare('python', PYTHON_PACKAGES, (folder) => {
    const system = findProgram('python3', 'python')
    if (!system) throw new Error('Exporting the models needs Python 3.11 or later on the PATH.')
    check(run(system, ['-m', 'venv', folder]), 'Creating a Python environment')
    check(run(python, ['-m', 'pip', 'install', '--quiet', '--no-compile', ...PYTHON_PACKAGES]), 'pip')
  })
  return python
}

/** Has a Python script of this folder write the models' folder `name`. */
function prepareWithPython(name, script) {
  const path = join(import.meta.dirname, script)
  return prepare(name, [PYTHON_PACKAGES, readFileSync(path, 'utf8')], (folder) =>
    check(run(preparePython(), ['-W', 'ignore', path, folder]), script),
  )
}

export const prepareT5 = () => prepareWithPython('t5-small', 'export_t5.py')

/** Makes `folder` a copy of the prepared t5-small that has no quantised files. */
export function linkFullSizeT5(folder) {
  const weights = ['onnx/encoder_model.onnx', 'onnx/decoder_model_merged.onnx']
  mkdirSync(join(folder, 'onnx'), { recursive: true })
  for (const file of ['config.json', 'tokenizer.json', 'tokenizer_config.json', ...weights])
    symlinkSync(join(MODELS_FOLDER, 't5-small', file), join(folder, file))
}

export const prepareToyModels = () => prepareWithPython('toy', 'toy_models.py')

/** The same model as `prepareT5`, for CTranslate2. */
export function prepareT5ForCTranslate2() {
  const args = ['--model', 'google-t5/t5-small', '--quantization', 'int8', '--force']
  return prepare('t5-small-ctranslate2', [PYTHON_PACKAGES, args], (folder) => {
    const converter = ['-m', 'ctranslate2.converters.transformers', ...args, '--output_dir', folder]
    check(run(preparePython(), ['-W', 'ignore', ...converter]), 'Converting for CTranslate2')
  })
}
