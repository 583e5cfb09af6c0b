import type { Environment } from './options.ts'

/** On Windows `Path` and `PATH` are one variable, which `process.env` knows and a copy of it does not. */
export function withSystemCase(env: Environment): Environment {
  if (process.platform !== 'win32') return env
  const byName = new Map(Object.entries(env).map(([name, value]) => [name.toUpperCase(), value]))
  return new Proxy(env, {
    get: (own, name): unknown => byName.get(String(name).toUpperCase()) ?? Reflect.get(own, name),
  })
}
