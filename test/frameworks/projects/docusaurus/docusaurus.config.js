import cuesmith from 'cuesmith/webpack'

const subtitles = () => ({ name: 'cuesmith', configureWebpack: () => ({ plugins: [cuesmith()] }) })

export default {
  title: 'Tides',
  url: 'https://example.com',
  baseUrl: '/site/',
  themes: ['@docusaurus/theme-classic'],
  plugins: ['@docusaurus/plugin-content-pages', subtitles],
}
