// Registers every command, in the order of the help. A command's code is loaded only when it runs.
import type { Command } from 'commander'
import type { Execute } from '../command.ts'
import { addCodegen, addScan } from './app-text/define.ts'
import { addConvert, addDetectEncoding, addSync } from './files/define.ts'
import { withExamples } from './flags.ts'
import { addExtract, addMatch, addMux } from './media/define.ts'
import { addBuild, addDoctor, addHook, addInit, addStudio, addWatch } from './project/define.ts'
import { addCache, addCompletion, addConfig } from './state/define.ts'
import { addApprove, addCheck, addRevise, addScore, addTerms, addTranslate } from './translation/define.ts'

export function addCommands(program: Command, execute: Execute): void {
  for (const add of [
    addInit,
    addBuild,
    addWatch,
    addCheck,
    addApprove,
    addHook,
    addStudio,
    addDoctor,
    addConvert,
    addSync,
    addTranslate,
    addScore,
    addRevise,
    addTerms,
    addMatch,
    addExtract,
    addMux,
    addScan,
    addCodegen,
    addDetectEncoding,
    addCache,
    addConfig,
    addCompletion,
  ])
    add(program, execute)
  withExamples(
    program,
    'init',
    'build',
    'convert talk.srt --format vtt',
    'sync -v talk.mp4 -s talk.srt',
    'translate talk.srt -t fr --provider local',
    'translate talk.srt -t fr --provider openai --model NAME',
    'help convert',
  )
}
