import cuesmith from 'cuesmith/vite'

export default { vite: { plugins: [cuesmith()] } }
