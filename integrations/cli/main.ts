#!/usr/bin/env node
const args = process.argv.slice(2)
const { CUESMITH_OUTPUT, SUBX_OUTPUT } = process.env
// The hook runs on every commit and usually has nothing to do, so a quick check comes before the program
// is loaded. JSON mode cannot take that shortcut, since it has to write an envelope.
const isPlainHook = /^hook(?: --check)?$/.test(args.join(' ')) && !CUESMITH_OUTPUT && !SUBX_OUTPUT

if (!isPlainHook || (await (await import('../git-hook/precheck.ts')).mayConcernUs(process.cwd())))
  process.exitCode = await (await import('./program.ts')).runCli(args)
