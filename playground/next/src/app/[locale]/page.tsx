import { useTranslations } from 'next-intl'
import { Frame } from '@/components/frame'
import { Published } from '@/components/published'
import { Link } from '@/i18n/navigation'
import { getTracks, VIDEOS } from '@/videos'

// Otherwise each missing file, such as /robots.txt, is rendered and cached as if it were a language.
export const dynamicParams = false

export default function Home() {
  const t = useTranslations()
  return (
    <Frame route={{ pathname: '/' }}>
      <h1>{t('home.title')}</h1>
      <p className="lead">{t('home.lead')}</p>
      {VIDEOS.map((video) => (
        <Link
          key={video.slug}
          className="card film"
          href={{ pathname: '/videos/[slug]', params: { slug: video.slug } }}
        >
          <svg viewBox="0 0 320 180" preserveAspectRatio="xMidYMid slice" aria-hidden>
            <path d="M0 0h320v180H0z" fill="#14264a" />
            <circle cx="256" cy="42" r="15" fill="#f2eee0" />
            <path d="M0 118q40-14 80 0t80 0 80 0 80 0v62H0z" fill="#0f6682" />
            <path d="M0 146q40 14 80 0t80 0 80 0 80 0v34H0z" fill="#0d4a68" />
            <circle cx="160" cy="90" r="22" fill="#fff" />
            <path d="m154 80 17 10-17 10z" fill="#14264a" />
          </svg>
          <div>
            <p className="eyebrow">{t('video.languages', { count: getTracks(video).length })}</p>
            <h2>{t(`videos.${video.slug}.title`)}</h2>
            <p>{t(`videos.${video.slug}.summary`)}</p>
            <Published date={video.published} />
          </div>
        </Link>
      ))}
    </Frame>
  )
}
