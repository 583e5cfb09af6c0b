// Renders the reference of commands and flags from the commander program, as `--help` does.
import { blocks, code, table } from './markdown.js'

/** Help text is plain, so `<name>` in it must not become an HTML tag. */
const escape = (text) => text.replaceAll('<', '\\<')
const pathOf = (command) => (command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name())
const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)]
const visibleFlags = (command) => command.options.filter(({ hidden }) => !hidden)

/** `item` is a flag or an argument. */
function describe({ description, argChoices, defaultValue, mandatory }) {
  const notes = [
    argChoices && `one of ${argChoices.map(code).join(', ')}`,
    defaultValue !== undefined && `default: ${code(defaultValue)}`,
    mandatory && 'required',
  ].filter(Boolean)
  if (notes.length === 0) return escape(description)
  return description ? `${escape(description)} (${notes.join('; ')})` : notes.join('; ')
}

const flagRow = (flag) => [code(flag.flags), describe(flag)]

function usageOf(argument) {
  const name = argument.variadic ? `${argument.name()}...` : argument.name()
  return argument.required ? `<${name}>` : `[${name}]`
}

/** Commander has no getter for text added with `addHelpText`, so this reads the printed help. */
function examplesOf(command) {
  let help = ''
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp()
  const examples = help.split('\nExamples:\n')[1]
  return examples && `\`\`\`sh\n${examples.replace(/^ +/gm, '').trim()}\n\`\`\``
}

/**
 * Finds the groups of flags that several commands share, such as the engine's, so that each is listed once.
 * A flag that only some of those commands have under the heading stays with its command.
 */
function findSharedGroups(commands) {
  const headings = new Set(commands.flatMap(visibleFlags).flatMap((flag) => flag.helpGroupHeading ?? []))
  return [...headings].flatMap((heading) => {
    const flagsOf = (command) => visibleFlags(command).filter((flag) => flag.helpGroupHeading === heading)
    const users = commands.filter((command) => flagsOf(command).length > 0)
    if (users.length < 2) return []
    const flags = flagsOf(users[0]).filter((flag) =>
      users.every((user) => flagsOf(user).some((other) => other.flags === flag.flags)),
    )
    // A heading is a name with an optional remark: "Engine (by default, as configured):".
    const [, name, remark] = /^(.+?)(?: \((.*)\))?:?$/.exec(heading)
    return [{ title: `${name} flags`, remark, users, flags }]
  })
}

const anchorOf = (title) => `#${title.toLowerCase().replaceAll(' ', '-')}`
const titleOf = (command) => pathOf(command).split(' ').slice(1).join(' ')
const link = (text, title) => `[${text}](${anchorOf(title)})`
const sentence = (text) => `${text[0].toUpperCase()}${escape(text.slice(1))}.`

function renderCommand(command, sharedGroups) {
  const groups = sharedGroups.filter(({ users }) => users.includes(command))
  const shared = new Set(groups.flatMap(({ flags }) => flags.map((flag) => flag.flags)))
  const args = command.registeredArguments
  const rows = [
    ...args.map((arg) => [code(usageOf(arg)), describe(arg)]).filter(([, meaning]) => meaning),
    ...visibleFlags(command)
      .filter((flag) => !shared.has(flag.flags))
      .map(flagRow),
  ]
  const usage = [pathOf(command), ...args.map(usageOf)].join(' ')
  const links = groups.map(({ title }) => `the ${link(title.toLowerCase(), title)}`)
  const isSubcommand = Boolean(command.parent.parent)
  return blocks(
    `${isSubcommand ? '####' : '###'} ${titleOf(command)}`,
    sentence(command.description()) + (args.length > 0 ? ` Usage: ${code(usage)}.` : ''),
    examplesOf(command),
    table(['Argument or flag', 'Meaning'], rows),
    links.length > 0 && `It also takes ${links.join(' and ')}.`,
  )
}

function renderGroup({ title, remark, users, flags }) {
  const names = users.map((user) => code(titleOf(user))).join(', ')
  return blocks(
    `### ${title}`,
    `For ${names}${remark ? ` (${remark})` : ''}.`,
    table(['Flag', 'Meaning'], flags.map(flagRow)),
  )
}

export function renderCommands(program) {
  const commands = program.commands.flatMap(withSubcommands)
  const groups = findSharedGroups(commands)
  return blocks(
    '## Commands',
    program.commands.map((command) => link(code(command.name()), command.name())).join(', '),
    commands.map((command) => renderCommand(command, groups)),
    '## Shared flags',
    '### Global flags',
    table(['Flag', 'Meaning'], visibleFlags(program).map(flagRow)),
    groups.map(renderGroup),
  )
}
