import { pickTrack } from 'cuesmith/browser'
import type { Metadata } from 'next'
import { getLocale, getTranslations } from 'next-intl/server'
import { notFound } from 'next/navigation'
import { Frame } from '@/components/frame'
import { Published } from '@/components/published'
import { routing } from '@/i18n/routing'
import { getTracks, VIDEOS } from '@/videos'

interface Props {
  params: Promise<{ slug: string }>
}

export const dynamicParams = false

export function generateStaticParams() {
  return VIDEOS.map(({ slug }) => ({ slug }))
}

async function findVideo({ params }: Props) {
  const { slug } = await params
  return VIDEOS.find((video) => video.slug === slug) ?? notFound()
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { slug } = await findVideo(props)
  const t = await getTranslations(`videos.${slug}`)
  return { title: t('title'), description: t('summary') }
}

export default async function Watch(props: Props) {
  const video = await findVideo(props)
  const { slug } = video
  const t = await getTranslations()
  const tracks = getTracks(video)
  const shown = pickTrack(tracks, [await getLocale(), routing.defaultLocale])
  return (
    <Frame route={{ pathname: '/videos/[slug]', params: { slug } }}>
      <video src={`/videos/${slug}.mp4`} controls playsInline preload="metadata">
        {tracks.map((track) => (
          <track
            key={track.src}
            src={track.src}
            srcLang={track.srclang}
            label={track.label}
            kind={track.kind}
            default={track === shown}
          />
        ))}
      </video>
      <div className="about">
        <div>
          <h1>{t(`videos.${slug}.title`)}</h1>
          <Published date={video.published} />
          <p className="lead">{t(`videos.${slug}.summary`)}</p>
        </div>
        <aside className="card">
          <h2 className="eyebrow">{t('video.download')}</h2>
          {tracks.map(({ src, srclang, label }) => (
            <a key={src} href={src} lang={srclang} download>
              {label}
            </a>
          ))}
        </aside>
      </div>
    </Frame>
  )
}
