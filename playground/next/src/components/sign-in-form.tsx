'use client'

import { useLocale, useTranslations } from 'next-intl'
import { useSearchParams } from 'next/navigation'
import { Suspense, useActionState } from 'react'
import { signIn } from '@/members/actions'

function WantedNote() {
  return <input type="hidden" name="note" value={useSearchParams().get('note') ?? ''} />
}

export function SignInForm() {
  const t = useTranslations('signIn')
  const [refusal, action, isPending] = useActionState(signIn, undefined)
  return (
    <form action={action}>
      <input type="hidden" name="locale" value={useLocale()} />
      <Suspense>
        <WantedNote />
      </Suspense>
      <label>
        {t('password')}
        <input type="password" name="password" autoComplete="current-password" required />
      </label>
      {refusal && (
        <p role="alert">{t(refusal, { secret: 'SESSION_SECRET', password: 'MEMBERS_PASSWORD' })}</p>
      )}
      <button disabled={isPending}>{t('submit')}</button>
    </form>
  )
}
