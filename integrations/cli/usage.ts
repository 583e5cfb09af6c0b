// Formats the requests and tokens that an engine has used.
import type { BuildResult } from '../../src/index.ts'
import { count } from '../../src/text/words.ts'
import { countsCharacters } from '../usage-unit.ts'
import type { Payloads } from './envelope-schema.ts'

type Usage = BuildResult['usage']

function describeTokens(usage: Usage): string {
  const { promptTokens, completionTokens } = usage
  if (promptTokens + completionTokens === 0) return ''
  if (countsCharacters(usage)) return ` (${count(promptTokens, 'character')})`
  return ` (${count(promptTokens, 'prompt token')}, ${count(completionTokens, 'completion token')})`
}

export function describeUsage(usage: Usage): string {
  return count(usage.requests, 'request') + describeTokens(usage)
}

export function describeEstimate(estimate: Usage): string {
  return `would take about ${describeUsage(estimate)}`
}

export function toUsageFields({
  requests,
  promptTokens,
  completionTokens,
}: Usage): Payloads['build']['usage'] {
  return { requests, prompt_tokens: promptTokens, completion_tokens: completionTokens }
}
