// Shell completion scripts, generated from the commands' definitions. Each holds a table of all words, so
// that pressing Tab does not start cuesmith.
import type { Command } from 'commander'
import { CuesmithError } from '../../../../src/errors.ts'
import { SETTABLE_OPTIONS } from '../../../../src/operations/config/index.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formalityOption, PROVIDERS, unitOption } from '../flags.ts'

/** What may follow each command path (`cache clear`), and each flag that has choices (`convert --format`). */
type Table = [after: string, words: string[]][]

const OPTION_VALUES: Table = [
  ['cuesmith config set engine.provider', PROVIDERS],
  ['cuesmith config set engine.formality', formalityOption().argChoices ?? []],
  ['cuesmith config set unit', unitOption().argChoices ?? []],
]

function tabulate(command: Command, path: string): Table {
  const help = command.createHelp()
  const options = help.visibleOptions(command)
  const children = help.visibleCommands(command)
  const choices = command.registeredArguments.flatMap((argument) =>
    argument.name() === 'key' ? SETTABLE_OPTIONS : (argument.argChoices ?? []),
  )
  return [
    [
      path,
      [...children.map((child) => child.name()), ...choices, ...options.flatMap(({ long }) => long ?? [])],
    ],
    ...options.flatMap(({ long, argChoices }): Table => {
      const values = long === '--provider' ? PROVIDERS : argChoices
      return values ? [[`${path} ${long}`, values]] : []
    }),
    ...children.flatMap((child) => tabulate(child, `${path} ${child.name()}`)),
  ]
}

const rows = (table: Table, row: (after: string, words: string[]) => string): string =>
  table.map(([after, words]) => row(after, words)).join('\n')

/** The table as a function for bash and zsh. */
const shellFunction = (table: Table): string => `_cuesmith_words() {
  case "$1" in
${rows(table, (after, words) => `    '${after}') echo '${words.join(' ')}' ;;`)}
    *) return 1 ;;
  esac
}`

// Each script finds the current command from the words typed so far: a word is a subcommand if appending it
// to the command's path makes a key of the table.
const SCRIPTS = {
  bash: (table: Table) => `${shellFunction(table)}
_cuesmith() {
  local at=cuesmith word choices
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word != -* ]] && _cuesmith_words "$at $word" >/dev/null && at="$at $word"
  done
  choices=$(_cuesmith_words "$at \${COMP_WORDS[COMP_CWORD-1]}" || _cuesmith_words "$at")
  [[ $choices == -* && \${COMP_WORDS[COMP_CWORD]} != -* ]] && choices=
  COMPREPLY=($(compgen -W "$choices" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _cuesmith cuesmith`,

  zsh: (table: Table) => `#compdef cuesmith
${shellFunction(table)}
_cuesmith() {
  local at=cuesmith word choices
  for word in "\${(@)words[2,CURRENT-1]}"; do
    [[ $word != -* ]] && _cuesmith_words "$at $word" >/dev/null && at="$at $word"
  done
  choices=$(_cuesmith_words "$at \${words[CURRENT-1]}" || _cuesmith_words "$at")
  if [[ $choices == -* && $PREFIX != -* ]]; then _files; else compadd -- \${=choices}; fi
}
if [[ \${funcstack[1]} == _cuesmith ]]; then _cuesmith "$@"; else compdef _cuesmith cuesmith; fi`,

  fish: (table: Table) => `function __cuesmith_words
  switch "$argv"
${rows(table, (after, words) => `    case '${after}'; printf '%s\\n' ${words.join(' ')}`)}
    case '*'; return 1
  end
end
function __cuesmith_complete
  set -l at cuesmith
  set -l typed (commandline -opc)
  for word in $typed[2..]
    not string match -q -- '-*' $word; and __cuesmith_words $at $word >/dev/null; and set at "$at $word"
  end
  __cuesmith_words $at $typed[-1]; or __cuesmith_words $at
end
complete -c cuesmith -a '(__cuesmith_complete)'`,

  powershell: (table: Table) => `Register-ArgumentCompleter -Native -CommandName cuesmith -ScriptBlock {
  param($partial, $ast, $cursor)
  $table = @{
${rows(table, (after, words) => `    '${after}' = @(${words.map((word) => `'${word}'`).join(', ')})`)}
  }
  $at = 'cuesmith'
  $typed = @($ast.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  foreach ($word in $typed) { if (-not $word.StartsWith('-') -and $table.ContainsKey("$at $word")) { $at = "$at $word" } }
  if ($table.ContainsKey("$at $($typed[-1])")) { $at = "$at $($typed[-1])" }
  $table[$at] | Where-Object { $_.StartsWith($partial) -and ($partial -or -not $_.StartsWith('-')) }
}`,

  elvish: (table: Table) => `use str
set edit:completion:arg-completer[cuesmith] = {|@words|
  var table = [
${rows(table, (after, words) => `    &'${after}'=[${words.join(' ')}]`)}
  ]
  var at = cuesmith
  for word $words[1..-1] {
    if (and (not (str:has-prefix $word -)) (has-key $table $at' '$word)) { set at = $at' '$word }
  }
  if (has-key $table $at' '$words[-2]) { set at = $at' '$words[-2] }
  if (and (str:has-prefix $table[$at][0] -) (not (str:has-prefix $words[-1] -))) { edit:complete-filename $words[-1] } else { all $table[$at] }
}`,
}

export type Shell = keyof typeof SCRIPTS

export function runCompletion(
  program: Command,
  shell: Shell,
  { isJson, terminal }: CommandContext,
): CommandResult {
  if (isJson) {
    throw new CuesmithError(
      'E_OUTPUT_MODE_UNSUPPORTED',
      'A completion script cannot be written in JSON mode.',
      { hint: 'Use --output text.' },
    )
  }
  terminal.answer(SCRIPTS[shell]([...tabulate(program, program.name()), ...OPTION_VALUES]))
  return {}
}
