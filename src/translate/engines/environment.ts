import type { Environment } from './options.ts'

/** Makes a copy of the environment case-insensitive on Windows, as `process.env` itself is there. */
export function withSystemCase(env: Environment): Environment {
  if (process.platform !== 'win32') return env
  const byName = new Map(Object.entries(env).map(([name, value]) => [name.toUpperCase(), value]))
  return new Proxy(env, {
    get: (own, name): unknown => byName.get(String(name).toUpperCase()) ?? Reflect.get(own, name),
  })
}
