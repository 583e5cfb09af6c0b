// Only the server imports this subtitle.
import tracks from '../../media/aside.en.srt'

export const prerender = true
export const trailingSlash = 'always'
export const load = () => ({ tracks })
