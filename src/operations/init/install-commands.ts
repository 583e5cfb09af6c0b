// The commands that install a package with the user's own package manager.
import { RUNTIME_INSTALL } from '../../models/status.ts'

export function toInstallCommand(packageManager: string, specifier: string): string {
  const command = packageManager === 'npm' ? 'install' : 'add'
  const flag = ['yarn', 'bun'].includes(packageManager) ? '--dev' : '--save-dev'
  return `${packageManager} ${command} ${flag} ${specifier}`
}

/** Installs what the local engine runs on. */
export function toRuntimeCommand(packageManager: string): string {
  const { name, range, env } = RUNTIME_INSTALL
  // The variables matter only on Linux, and Windows' shells have another syntax for them.
  const variables = process.platform === 'linux' ? Object.entries(env).map((entry) => entry.join('=')) : []
  return [...variables, toInstallCommand(packageManager, `"${name}@${range}"`)].join(' ')
}
