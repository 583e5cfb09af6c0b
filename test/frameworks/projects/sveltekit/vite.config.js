import { sveltekit } from '@sveltejs/kit/vite'
import cuesmith from 'cuesmith/vite'

export default { plugins: [sveltekit(), cuesmith()] }
