// Finds @huggingface/transformers, which is an optional peer because it installs nearly 500 MB.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { CuesmithError } from '../errors.ts'

export const RUNTIME_INSTALL = {
  name: '@huggingface/transformers',
  range: '^4.3.0',
  /** Without it, the install script of onnxruntime-node downloads CUDA on Linux, which is never used. */
  env: { ONNXRUNTIME_NODE_INSTALL: 'skip' },
} as const

/** Returns the path of the runtime's CommonJS entry. The project's copy comes first. */
function resolveRuntime(root: string): string | undefined {
  // A cuesmith that is linked, installed globally or run by npx does not see the project's packages.
  for (const importer of [join(root, 'package.json'), import.meta.url]) {
    try {
      return createRequire(importer).resolve(RUNTIME_INSTALL.name)
    } catch {
      continue
    }
  }
  return undefined
}

export const isRuntimeInstalled = (root: string): boolean => resolveRuntime(root) !== undefined

export function describeRuntimeInstall(): string {
  const { name, range, env } = RUNTIME_INSTALL
  // Only Linux gets CUDA, and Windows' shells have another syntax for variables.
  const variables = process.platform === 'linux' ? Object.entries(env).map((entry) => entry.join('=')) : []
  return [...variables, `npm install --save-dev "${name}@${range}"`].join(' ')
}

export function findRuntime(root: string): string {
  const path = resolveRuntime(root)
  if (path) return path
  throw new CuesmithError(
    'E_AI_SERVICE',
    `Local models need the package ${RUNTIME_INSTALL.name}, which is not installed.`,
    { hint: `Install it (about 500 MB): ${describeRuntimeInstall()}` },
  )
}
