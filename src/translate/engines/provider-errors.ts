// The wording of a provider's failures.
import { CuesmithError } from '../../errors.ts'
import { count, quote } from '../../text/words.ts'
import type { Failure } from './diagnose.ts'
import type { Account } from './endpoint.ts'
import type { NoReply } from './http.ts'

export const KEPT_HINT = 'What was translated is kept.'
const MAX_QUOTED_LENGTH = 200

/** Servers echo the API key in their errors, so it is masked. */
export function quoteDetail({ key }: Account, detail: string): string {
  return quote(key ? detail.replaceAll(key, '***') : detail, MAX_QUOTED_LENGTH)
}

function describeFailure(
  { baseUrl, keyName }: Account,
  failure: Failure | NoReply,
): { what: string; hint: string } {
  const { origin } = new URL(baseUrl)
  switch (failure.kind) {
    case 'key':
      return {
        what: `${origin} refused the key`,
        hint: keyName
          ? `Check ${keyName}.`
          : 'Put the key in an environment variable, and give that name as engine.apiKeyEnv or --api-key-env.',
      }
    case 'model':
      return { what: `${origin} has no such model or path`, hint: 'Check the base URL.' }
    case 'credit':
      return { what: `The account at ${origin} has no credit`, hint: 'Add credit and try again.' }
    case 'denied':
      return {
        what: `${origin} refuses the requests`,
        hint: "That reason is the provider's own. Check the account's limits, and that it may use this model from this region.",
      }
    case 'unreachable':
    case 'misconfigured':
      return { what: `${origin} cannot be reached`, hint: failure.hint ?? 'Check the address.' }
    case 'timeout':
      return {
        what: `${origin} timed out`,
        hint: 'Try again, with a longer timeout or smaller batches if the model is slow.',
      }
    case 'loading':
      return { what: `${origin} is still loading its model`, hint: 'Try again once it has loaded.' }
    case 'busy': {
      const { waitMs = NaN } = failure
      const wait = Number.isFinite(waitMs)
        ? ` and asks for a wait of ${count(Math.ceil(waitMs / 1000), 'second')}`
        : ''
      return { what: `${origin} limits the rate${wait}`, hint: 'Try again later, or set requestsPerMinute.' }
    }
    default:
      return { what: `${origin} keeps failing`, hint: 'Check the base URL, or try again later.' }
  }
}

/** The error for a failure that will not be retried again. */
export function providerError(account: Account, failure: Failure | NoReply): CuesmithError {
  const { kind, detail } = failure
  const { what, hint } = describeFailure(account, failure)
  const advice = account.hints[kind] ?? hint
  // A wrong key or model fails the first request, so there is nothing to keep.
  const isSetupMistake = kind === 'key' || kind === 'model'
  return new CuesmithError('E_AI_SERVICE', `${what}: ${quoteDetail(account, detail)}.`, {
    hint: isSetupMistake ? advice : `${advice} ${KEPT_HINT}`,
  })
}
