import type { Metadata } from 'next'
import { getLocale, getTranslations } from 'next-intl/server'
import { Frame } from '@/components/frame'
import { Link } from '@/i18n/navigation'
import { signOut } from '@/members/actions'
import { readNotes } from '@/members/notes'

export async function generateMetadata(): Promise<Metadata> {
  const t = await getTranslations('members')
  return { title: t('title') }
}

export default async function Members() {
  const notes = await readNotes()
  const t = await getTranslations('members')
  return (
    <Frame route={{ pathname: '/members' }}>
      <h1>{t('title')}</h1>
      <p className="lead">{t('lead')}</p>
      <div className="notes">
        {[...notes].map(([note, { title }]) => (
          <Link
            key={note}
            className="card"
            prefetch={false}
            href={{ pathname: '/members/[note]', params: { note } }}
          >
            <h2>{title}</h2>
          </Link>
        ))}
      </div>
      <form action={signOut}>
        <input type="hidden" name="locale" value={await getLocale()} />
        <button>{t('signOut')}</button>
      </form>
    </Frame>
  )
}
