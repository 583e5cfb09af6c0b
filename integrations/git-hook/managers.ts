// How a repository runs its hooks, and how each way is told to run ours.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { extname, join, relative, sep } from 'node:path'
import type { Git } from './git.ts'

interface HookManager {
  name: 'husky' | 'lefthook' | 'simple-git-hooks' | 'pre-commit' | 'git'
  /** Where its pre-commit commands stand, as an absolute path. */
  file: string
  /** The file's text with `command`, or undefined where it has a form that is not safe to change. */
  withCommand(text: string, command: string): string | undefined
  /** Whether the hook may only verify there. */
  onlyChecks?: boolean
  /** What the user has to run after a change to the file. */
  activation?: string
}

export const OUR_COMMAND = /^[^#\n]*\bcuesmith\b.*\bhook\b/m

export const readIfThere = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '')

const endLine = (text: string): string => text.replace(/[^\n]$/, '$&\n')

/** Keeps the indentation and the line ends. */
export function editJson(text: string, change: (json: Record<string, unknown>) => void): string {
  const json = JSON.parse(text.replace(/^\ufeff/, '') || '{}') as Record<string, unknown>
  change(json)
  const edited = `${JSON.stringify(json, undefined, /^([ \t]+)"/m.exec(text)?.[1] ?? 2)}\n`
  return text.includes('\r\n') ? edited.replaceAll('\n', '\r\n') : edited
}

/** Adds ours after the other commands, which may format what is staged, but before one that ends the script. */
function inHuskyScript(text: string, command: string): string {
  const end = text.search(/^(?:exec|exit)\b/m)
  return end < 0 ? `${endLine(text)}${command}\n` : `${text.slice(0, end)}${command}\n${text.slice(end)}`
}

/** Adds ours first, since a script without `set -e` fails only by its last command. */
function inShellScript(text: string, command: string): string | undefined {
  const [first = '', ...rest] = (text || '#!/bin/sh\n').split(/(?<=\n)/)
  if (!first.startsWith('#!')) return `${command} || exit\n${text}`
  return /\b(?:ba|da|z)?sh\b/.test(first)
    ? `${endLine(first)}${command} || exit\n${rest.join('')}`
    : undefined
}

/** Runs `edit` on the text with LF line ends, and restores the file's own. */
const keepingLineEnds =
  (edit: HookManager['withCommand']): HookManager['withCommand'] =>
  (text, command) => {
    const edited = edit(text.replaceAll('\r\n', '\n'), command)
    return text.includes('\r\n') ? edited?.replaceAll('\n', '\r\n') : edited
  }

const byHand = (): undefined => undefined

function inLefthook(text: string, command: string): string | undefined {
  const run = `run: ${JSON.stringify(command)}`
  // Each project of a monorepo needs a name of its own.
  let name = 'cuesmith'
  for (let number = 2; new RegExp(`(?:^\\s+|name: )${name}:?\\s*$`, 'm').test(text); number++)
    name = `cuesmith-${number}`
  if (!/^pre-commit:/m.test(text))
    return `${endLine(text)}pre-commit:\n  commands:\n    ${name}:\n      ${run}\n`
  const list =
    /^pre-commit:.*\n(?:(?:[ \t#].*)?\n)*?[ \t]+(commands|jobs):[ \t]*\n(?=(?:\s*#.*\n)*([ \t]+)[^\s#])/m.exec(
      text,
    )
  if (!list) return undefined
  const [head, kind, indent] = list
  const entry = `${indent}${kind === 'jobs' ? `- name: ${name}` : `${name}:`}\n${indent}  ${run}\n`
  return text.slice(0, list.index + head.length) + entry + text.slice(list.index + head.length)
}

function inPreCommit(text: string, command: string): string | undefined {
  const [head, indent] = /^repos:[ \t]*\n(?=(?:\s*#.*\n)*([ \t]*)- )/m.exec(text) ?? []
  const entry = `- repo: local
  hooks:
    - id: cuesmith
      name: cuesmith
      entry: ${JSON.stringify(`sh -c ${quoteForShell(command)}`)}
      language: system
      pass_filenames: false
      always_run: true`
  return head === undefined
    ? undefined
    : text.replace(head, () => `${head}${entry.replace(/^/gm, indent ?? '')}\n`)
}

function inSimpleGitHooks(text: string, command: string): string {
  return editJson(text, (json) => {
    const hooks = (json['simple-git-hooks'] ?? json) as Record<string, string | undefined>
    hooks['pre-commit'] = [hooks['pre-commit'], command].filter(Boolean).join(' && ')
  })
}

export function quoteForShell(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`
}

/** The one in use, or else husky. */
export async function findHookManager(
  git: Git,
): Promise<HookManager & { isNew: boolean; hooksFolder: string }> {
  const { top } = git
  const hooksFolder = await git.findHooksFolder()
  const found = (...names: string[]): string | undefined =>
    names.map((name) => join(top, name)).find(existsSync)
  const husky = /^(.*\.husky)(?:\/_)?$/.exec(hooksFolder.replaceAll(sep, '/'))?.[1] ?? found('.husky')
  const lefthook = found(
    ...['lefthook', '.lefthook', '.config/lefthook'].flatMap((name) =>
      ['yml', 'yaml', 'toml', 'json'].map((extension) => `${name}.${extension}`),
    ),
  )
  const hasSection = /"simple-git-hooks"\s*:\s*\{/.test(readIfThere(join(top, 'package.json')))
  const simple = found(
    ...['cjs', 'js', 'mjs', 'json'].flatMap((extension) => [
      `.simple-git-hooks.${extension}`,
      `simple-git-hooks.${extension}`,
    ]),
    ...(hasSection ? ['package.json'] : []),
  )
  const preCommit = found('.pre-commit-config.yaml')
  // husky moves the hooks' folder, which would turn off those that are there, such as Git LFS's.
  const hasOwnHooks =
    (existsSync(hooksFolder) && readdirSync(hooksFolder).some((name) => !name.endsWith('.sample'))) ||
    !relative(top, hooksFolder).split(sep).includes('.git')

  const inHusky = (folder: string): HookManager => ({
    name: 'husky',
    file: join(folder, 'pre-commit'),
    withCommand: inHuskyScript,
  })
  const managers: (HookManager | false | '' | undefined)[] = [
    husky && inHusky(husky),
    lefthook && {
      name: 'lefthook',
      file: lefthook,
      withCommand: /\.ya?ml$/.test(lefthook) ? keepingLineEnds(inLefthook) : byHand,
      activation: 'lefthook install',
    },
    simple && {
      name: 'simple-git-hooks',
      file: simple,
      withCommand: extname(simple) === '.json' ? inSimpleGitHooks : byHand,
      activation: 'npx simple-git-hooks',
    },
    preCommit && {
      name: 'pre-commit',
      file: preCommit,
      withCommand: keepingLineEnds(inPreCommit),
      onlyChecks: true,
      activation: 'pre-commit install',
    },
    (hasOwnHooks || !found('package.json')) && {
      name: 'git',
      file: join(hooksFolder, 'pre-commit'),
      withCommand: inShellScript,
    },
  ]
  const manager = managers.find((candidate) => typeof candidate === 'object')
  return { ...(manager ?? inHusky(join(top, '.husky'))), isNew: !manager, hooksFolder }
}
