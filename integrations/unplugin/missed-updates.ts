// A page hears of updates only once it has loaded and connected. A save reloads the page, and its translation often
// arrives a moment later, while that page is still loading.
import type { ViteDevServer } from 'vite'
import { reloadPage } from './dev-server-api.ts'

export interface MissedUpdates {
  watch(server: ViteDevServer): void
  /** Call it when pages have been told of an update. */
  noteUpdate(): void
}

/** Reloads a page that connects after an update, if it was requested before that update. */
export function createMissedUpdates(): MissedUpdates {
  let page: 'connected' | 'loading' | 'outdated' = 'connected'
  return {
    watch(server) {
      server.middlewares.use((request, _, next) => {
        if (request.headers.accept?.includes('text/html')) page = 'loading'
        next()
      })
      server.ws.on('connection', () => {
        if (page === 'outdated') reloadPage(server)
        page = 'connected'
      })
    },
    noteUpdate() {
      if (page === 'loading') page = 'outdated'
    },
  }
}
