// What differs between dev servers. Vite 6 gave them an environment for the client and one for each server, where
// Vite 5, which VitePress 1 runs, has one module graph for all.
import picomatch from 'picomatch'
import type { ViteDevServer } from 'vite'
import { isWithin } from '../../src/operations/bundler/index.ts'

const environmentsOf = ({ environments }: Partial<ViteDevServer>): ViteDevServer['environments'][string][] =>
  Object.values(environments ?? {})

export function reloadPage(server: ViteDevServer): void {
  server.ws.send({ type: 'full-reload' })
}

/** The name of a file event that only Nuxt is meant to hear. */
export const OUTDATED_EVENT = 'cuesmith:outdated'

/** Nuxt keeps the modules that it ran on the server until Vite's watcher reports their own files. */
export function outdateInNuxt({ config, watcher }: ViteDevServer, file: string): void {
  if (config.plugins.some(({ name }) => name === 'nuxt:vite-node-server'))
    watcher.emit('all', OUTDATED_EVENT, file)
}

/** Returns where the module is used. */
export async function reloadModule(server: ViteDevServer, id: string): Promise<('client' | 'server')[]> {
  const environments = environmentsOf(server)
  if (environments.length === 0) {
    const node = server.moduleGraph.getModuleById(id)
    if (!node) return []
    server.moduleGraph.invalidateModule(node)
    await server.reloadModule(node)
    return ['client']
  }
  const users: ('client' | 'server')[] = []
  for (const environment of environments) {
    const node = environment.moduleGraph.getModuleById(id)
    if (!node) continue
    environment.moduleGraph.invalidateModule(node)
    await environment.reloadModule(node)
    users.push(environment.config.consumer)
  }
  return users
}

export function isImported(server: ViteDevServer, id: string): boolean {
  const environments = environmentsOf(server)
  const graphs = environments.length > 0 ? environments : [server]
  return graphs.some(({ moduleGraph }) => moduleGraph.getModuleById(id)?.importers.size)
}

/**
 * Whether `server.fs` lets a page read the file. Vite has a function for this, but where Vite is a framework's own
 * dependency, pnpm and Yarn do not let a plugin import it.
 */
export function isServable({ config }: ViteDevServer, path: string): boolean {
  const { strict, allow, deny } = config.server.fs
  if (!strict) return true
  const patterns = deny.map((pattern) => (pattern.includes('/') ? pattern : `**/${pattern}`))
  if (picomatch(patterns, { nocase: true, dot: true })(path)) return false
  return allow.some((folder) => isWithin(folder, path))
}
