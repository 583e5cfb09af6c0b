import cuesmith from 'cuesmith/vite'

export default { plugins: [cuesmith()] }
