// Downloads a model into the user's cache. Its folder appears there whole or not at all.
import { mkdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { CuesmithError, messageOf, systemCode } from '../errors.ts'
import { removeFolder, replaceFile } from '../fs/files.ts'
import { withLock } from '../fs/lock.ts'
import { chooseFiles, CONFIG_FILE, findOnDisk, type ModelLocation, modelsFolder } from './folders.ts'
import { connectToHub, type Hub, type HubFile } from './hub.ts'
import { type Environment, type ModelContext, ModelError, type ModelFiles, type ModelKind } from './model.ts'

const PROGRESS_INTERVAL_MS = 100

/** Lists the files to fetch, all from the commit that has the config. */
async function listFiles(
  hub: Hub,
  location: ModelLocation,
  kind: ModelKind,
): Promise<[ModelFiles, HubFile[]]> {
  const config = await hub.find(CONFIG_FILE)
  if (!config)
    throw new ModelError(`${hub.host} does not offer the model ${location.name}.`, {
      hint: location.isDefault
        ? 'That is the default model. Set HF_ENDPOINT to a hub that has it, set "model" to the folder of an ONNX export, or choose another engine.'
        : 'Check the name, or set "model" to a folder that exists. A private model needs HF_TOKEN, and HF_ENDPOINT names another hub.',
    })
  const found = new Map<string, HubFile | undefined>([[CONFIG_FILE, config]])
  const model = await chooseFiles(location, kind, async (path) => {
    if (!found.has(path)) found.set(path, await hub.find(path, config.revision))
    return found.get(path) !== undefined
  })
  return [model, [CONFIG_FILE, ...model.tokenizer, ...model.weights].flatMap((path) => found.get(path) ?? [])]
}

/** Throws unless the hub has every file that the model needs. It fetches none. */
export async function checkOffered(
  location: ModelLocation,
  kind: ModelKind,
  env: Environment,
): Promise<void> {
  await listFiles(connectToHub(location.name, env, new AbortController().signal), location, kind)
}

async function fetchFiles(
  hub: Hub,
  files: HubFile[],
  folder: string,
  report: (doneBytes: number, totalBytes: number) => void,
): Promise<void> {
  const totalBytes = files.reduce((sum, { bytes = 0 }) => sum + bytes, 0)
  let finishedBytes = 0
  let reportedAt = performance.now()
  report(0, totalBytes)
  for (const file of files) {
    await hub.download(file, join(folder, file.path), (bytes) => {
      const doneBytes = finishedBytes + bytes
      // The full count means that the download is over, so it waits for the last checksum.
      if (doneBytes >= totalBytes || performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return
      reportedAt = performance.now()
      report(doneBytes, totalBytes)
    })
    finishedBytes += file.bytes ?? 0
  }
  report(totalBytes, totalBytes)
}

async function download(
  location: ModelLocation,
  kind: ModelKind,
  context: ModelContext,
): Promise<ModelFiles> {
  const { name, folder } = location
  // No model's name starts with a dot. The lock's holder owns this folder, and clears what a killed run left.
  const partial = join(modelsFolder(context.env), '.partial', encodeURIComponent(name))
  await removeFolder(partial)
  const hub = connectToHub(name, context.env, context.signal)
  const [model, files] = await listFiles(hub, location, kind)
  try {
    await fetchFiles(hub, files, partial, (doneBytes, totalBytes) =>
      context.onDownload?.({ model: name, doneBytes, totalBytes }),
    )
    await removeFolder(folder)
    await mkdir(dirname(folder), { recursive: true })
    await replaceFile(partial, folder)
    return model
  } finally {
    await removeFolder(partial)
  }
}

/** Returns a model's files, and downloads them unless they are on disk. */
export async function obtainModel(
  location: ModelLocation,
  kind: ModelKind,
  context: ModelContext,
): Promise<ModelFiles> {
  const cache = modelsFolder(context.env)
  const onDisk = await findOnDisk(location, kind)
  if (onDisk) return onDisk
  try {
    return await withLock(
      join(cache, '.locks'),
      location.name.toLowerCase(),
      // Another run may have downloaded it while this one waited.
      async () => (await findOnDisk(location, kind)) ?? download(location, kind, context),
      { signal: context.signal },
    )
  } catch (error) {
    if (systemCode(error) === undefined) throw error
    throw new CuesmithError('E_AI_SERVICE', `${location.name} could not be saved: ${messageOf(error)}.`, {
      hint: `Check the permissions and the free space of ${cache}, or set XDG_CACHE_HOME to another folder.`,
      cause: error,
    })
  }
}
