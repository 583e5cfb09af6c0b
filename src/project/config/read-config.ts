// Loads the config file and the `.env` files.
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseEnv } from 'node:util'
import { CuesmithError, messageOf, systemCode } from '../../errors.ts'
import { decodeText } from '../../text/decode.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { withSystemCase } from '../../translate/engines/environment.ts'
import type { Environment } from '../../translate/engines/options.ts'
import { defineConfig } from './define.ts'
import { rejectMalformedJson } from './malformed-json.ts'

async function readText(path: string): Promise<string> {
  return (await decodeText(await readFile(path))).text
}

export function envFilesOf(root: string): string[] {
  return [join(root, '.env'), join(root, '.env.local')]
}

/** Later files override earlier ones. */
export async function readEnvFiles(files: string[]): Promise<Environment> {
  const env = {}
  for (const file of files) {
    try {
      Object.assign(env, parseEnv((await readText(file)).replace(/\r\n?/g, '\n')))
    } catch (error) {
      // Python's virtual environments are often a folder named .env.
      if (systemCode(error) !== 'ENOENT' && systemCode(error) !== 'EISDIR') throw error
    }
  }
  return env
}

/** `process.env` overrides the files, and is not modified. */
export async function readEnvironment(files: string[]): Promise<Environment> {
  return withSystemCase({ ...(await readEnvFiles(files)), ...process.env })
}

function canImportSelf(from: string): boolean {
  try {
    return createRequire(from).resolve('cuesmith') !== ''
  } catch {
    return false
  }
}

async function evaluate(path: string, text: string, isOnDisk: boolean): Promise<unknown> {
  if (path.endsWith('.json')) return { default: JSON.parse(text) as unknown }
  const isInstalled = canImportSelf(path)
  // The query bypasses Node's module cache, so that a running dev server sees a changed file.
  if (path.endsWith('.mjs') && isOnDisk && (isInstalled || !/['"]cuesmith['"]/.test(text)))
    return import(`${pathToFileURL(path).href}?${fingerprint(text)}`)
  const { createJiti } = await import('jiti')
  // If cuesmith is installed only globally, the file cannot resolve it, so provide `defineConfig` here.
  const jiti = createJiti(path, {
    moduleCache: false,
    virtualModules: isInstalled ? {} : { cuesmith: { defineConfig } },
  })
  return jiti.evalModule(text, { filename: path, async: true, forceTranspile: true })
}

/**
 * Returns the config file's export, not yet validated. Pass `content` to load another version of the file,
 * such as the staged one.
 */
export async function readConfigFile(
  root: string,
  file: string,
  env: Environment,
  content?: Buffer,
): Promise<unknown> {
  const path = join(root, file)
  const onDisk = await readText(path)
  const text = content ? (await decodeText(content)).text : onDisk
  try {
    const module = await evaluate(path, text, text === onDisk)
    const exported =
      typeof module === 'object' && module !== null && 'default' in module ? module.default : module
    return await (typeof exported === 'function' ? exported({ env }) : exported)
  } catch (error) {
    if (file.endsWith('.json')) await rejectMalformedJson(text, file, error)
    throw new CuesmithError('E_CONFIG', `The configuration cannot be loaded: ${messageOf(error)}`, {
      file,
      cause: error,
    })
  }
}
