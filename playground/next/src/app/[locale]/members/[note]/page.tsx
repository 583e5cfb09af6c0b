import type { Metadata } from 'next'
import { getTranslations } from 'next-intl/server'
import { notFound } from 'next/navigation'
import { Frame } from '@/components/frame'
import { Link } from '@/i18n/navigation'
import { readNotes } from '@/members/notes'

interface Props {
  params: Promise<{ note: string }>
}

async function findNote({ params }: Props) {
  const { note } = await params
  return (await readNotes(note)).get(note) ?? notFound()
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await findNote(props)).title }
}

export default async function Note(props: Props) {
  const { title, text } = await findNote(props)
  const { note } = await props.params
  const t = await getTranslations('members')
  return (
    <Frame route={{ pathname: '/members/[note]', params: { note } }}>
      <h1>{title}</h1>
      <p className="lead">{text}</p>
      <Link href="/members" prefetch={false}>
        {t('back')}
      </Link>
    </Frame>
  )
}
