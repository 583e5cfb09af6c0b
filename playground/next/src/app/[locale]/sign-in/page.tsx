import type { Metadata } from 'next'
import { useTranslations } from 'next-intl'
import { getTranslations } from 'next-intl/server'
import { Frame } from '@/components/frame'
import { SignInForm } from '@/components/sign-in-form'

export const dynamicParams = false

export async function generateMetadata(): Promise<Metadata> {
  const t = await getTranslations('signIn')
  return { title: t('title') }
}

export default function SignIn() {
  const t = useTranslations('signIn')
  return (
    <Frame route={{ pathname: '/sign-in' }}>
      <section className="card sign-in">
        <h1>{t('title')}</h1>
        <p>{t('demo')}</p>
        <SignInForm />
      </section>
    </Frame>
  )
}
