// How long a model's requests and replies may be.
import type { Reply } from '../engine.ts'
import { estimateTokens } from '../usage.ts'
import type { ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

export interface Limits {
  contextTokens: number
  /** The most tokens in a reply, as the user set it. */
  maxTokens: number
  batchUnits: number
  batchTokens: number
}

const DEFAULTS = {
  // Local servers default to this context, and silently truncate longer input. Small models also lose
  // their place in long lists.
  local: { contextTokens: 4096, batchUnits: 20, batchTokens: 400 },
  hosted: { contextTokens: 32_768, batchUnits: 80, batchTokens: 1000 },
}
/** Safety factors. A small model needs more tokens than estimated, above all outside the Latin script. */
const PROMPT_MARGIN = 1.3
const REPLY_MARGIN = 2
/** The tokens of a translation for each token of its source, by the script of the target language. */
const REPLY_GROWTH = { latin: 1.1, other: 1.4 }
/**
 * A local server's reply is cut off at this multiple of its estimate, plus `slack`. A small vocabulary
 * spells some scripts letter by letter, or byte by byte.
 */
const BOUND = { latin: 3, other: 6, slack: 64 }
/** What the bound grows by for a model that was seen to reason before it answers. */
const REASONING_TOKENS = 4096

/** Loopback, private (RFC 1918), shared (RFC 6598, which VPNs use) and link-local addresses. */
const PRIVATE_IPV4 =
  /^(?:127|10|0|192\.168|172\.(?:1[6-9]|2\d|3[01])|169\.254|100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(?:\.\d+)+$/
/** Loopback, unique local and link-local addresses. */
const PRIVATE_IPV6 = /^\[(?:::1?\]|f[cd][\da-f]{2}:|fe[89ab][\da-f]:)/
/** A name with no dot, as in a container network, or with an ending that is reserved for private use. */
const PRIVATE_NAME = /^[\w-]+$|\.(?:localhost|local|internal|lan|home\.arpa)$/

export const TOO_LONG: Reply = {
  problem: 'it is too long for engine.contextTokens or engine.maxTokens',
  isDeclined: true,
}

export function limitsOf({ provider, contextTokens, maxTokens = Infinity }: ModelOptions): Limits {
  const defaults = DEFAULTS[presetOf(provider).isLocal ? 'local' : 'hosted']
  return { ...defaults, contextTokens: contextTokens ?? defaults.contextTokens, maxTokens }
}

export function fits(limits: Limits, promptTokens: number, replyTokens: number): boolean {
  return (
    PROMPT_MARGIN * promptTokens + REPLY_MARGIN * replyTokens <= limits.contextTokens &&
    REPLY_MARGIN * replyTokens <= limits.maxTokens
  )
}

const scriptOf = (to: string): 'latin' | 'other' =>
  new Intl.Locale(to).maximize().script === 'Latn' ? 'latin' : 'other'

export function estimateTranslation(source: string, to: string): number {
  return Math.ceil(REPLY_GROWTH[scriptOf(to)] * estimateTokens(source))
}

function isLocalServer({ provider, baseUrl = '' }: ModelOptions): boolean {
  if (provider !== 'openai-compatible') return presetOf(provider).isLocal === true
  const host = URL.canParse(baseUrl) ? new URL(baseUrl).hostname : ''
  return [PRIVATE_IPV4, PRIVATE_IPV6, PRIVATE_NAME].some((pattern) => pattern.test(host))
}

/**
 * A local server lets a model that is stuck in a loop write for minutes. Hosted models are left alone,
 * since their hidden reasoning counts towards a bound, and so is a bound that the user set.
 */
export function needsBound(options: ModelOptions): boolean {
  const { maxTokens, extraBody = {} } = options
  const hasOwn = maxTokens !== undefined || 'max_tokens' in extraBody || 'max_completion_tokens' in extraBody
  return !hasOwn && isLocalServer(options)
}

/** Stays within the context, since some servers refuse a bound that does not. */
export function replyBound(
  { contextTokens }: Limits,
  { promptTokens, replyTokens, to }: { promptTokens: number; replyTokens: number; to?: string },
  isReasoning: boolean,
): number {
  const factor = BOUND[to === undefined ? 'latin' : scriptOf(to)]
  const bound = factor * replyTokens + BOUND.slack + (isReasoning ? REASONING_TOKENS : 0)
  const room = Math.floor(contextTokens - PROMPT_MARGIN * promptTokens)
  return Math.min(bound, Math.max(room, replyTokens))
}
