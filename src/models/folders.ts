// Where a model is on disk, and which of its files to use.
import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { userCacheFolder } from '../fs/cache.ts'
import { exists } from '../fs/files.ts'
import { type Environment, type FileSet, ModelError, type ModelFiles, type ModelKind } from './model.ts'

/** `owner/name`. Neither part can be `..` or hold a separator, so a name cannot lead out of the cache. */
const HUB_NAME = /^\w(?:[\w.-]{0,94}\w)?\/\w(?:[\w.-]{0,94}\w)?$/

export const CONFIG_FILE = 'config.json'

export interface ModelLocation {
  name: string
  folder: string
  /** Whether `folder` is in the cache, where it may be still missing. */
  isFromHub: boolean
  /** Whether cuesmith chose it, and not the user. */
  isDefault?: boolean
}

export function modelsFolder(env: Environment): string {
  return resolve(userCacheFolder(env), 'models')
}

export function locateOnHub(name: string, env: Environment): ModelLocation {
  if (HUB_NAME.test(name)) return { name, folder: join(modelsFolder(env), name), isFromHub: true }
  throw new ModelError(`The model "${name}" is not a folder, nor a name on the Hugging Face hub.`, {
    hint: 'Give a folder from the project\'s root, or a name such as "Xenova/opus-mt-en-fr".',
  })
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    // Also for a path that is too long or goes through a file.
    return false
  }
}

/** A name such as `models/fr` may be either, and the folder wins. */
export function locateModel(name: string, { root, env }: { root: string; env: Environment }): ModelLocation {
  const folder = resolve(root, name)
  return isFolder(folder) ? { name, folder, isFromHub: false } : locateOnHub(name, env)
}

type HasFile = (path: string) => Promise<boolean>

async function firstComplete(alternatives: FileSet[], has: HasFile): Promise<FileSet | undefined> {
  for (const files of alternatives) if ((await Promise.all(files.map(has))).every(Boolean)) return files
  return undefined
}

/** Picks the best files among those that a folder or the hub has. Throws if something is missing. */
export async function chooseFiles(
  { name, folder }: ModelLocation,
  kind: ModelKind,
  has: HasFile,
): Promise<ModelFiles> {
  const hint = `Export the model with "optimum-cli export onnx --model NAME --task ${kind.exportTask} FOLDER", and set "model" to that folder.`
  const describe = ([best = []]: FileSet[]): string => best.join(' and ').replaceAll('_quantized', '')
  if (!(await has(CONFIG_FILE))) throw new ModelError(`The model ${name} has no ${CONFIG_FILE}.`, { hint })
  const weights = await firstComplete(kind.weights, has)
  if (!weights)
    throw new ModelError(`The model ${name} has no ONNX export: it needs ${describe(kind.weights)}.`, {
      hint,
    })
  const tokenizer = await firstComplete(kind.tokenizer, has)
  if (!tokenizer)
    throw new ModelError(`The model ${name} has no tokenizer: it needs ${describe(kind.tokenizer)}.`, {
      hint,
    })
  return { name, folder, weights, tokenizer }
}

/** Returns undefined for a model of the hub's that is not in the cache, or has lost a file there. */
export async function findOnDisk(location: ModelLocation, kind: ModelKind): Promise<ModelFiles | undefined> {
  try {
    return await chooseFiles(location, kind, (path) => exists(join(location.folder, path)))
  } catch (error) {
    if (location.isFromHub && error instanceof ModelError) return undefined
    throw error
  }
}
