import { useTranslations } from 'next-intl'
import { Frame } from '@/components/frame'
import { Link } from '@/i18n/navigation'

export default function NotFound() {
  const t = useTranslations('notFound')
  return (
    <Frame route={{ pathname: '/' }}>
      <h1>{t('title')}</h1>
      <Link href="/">{t('back')}</Link>
    </Frame>
  )
}
