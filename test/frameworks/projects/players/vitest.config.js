import cuesmith from 'cuesmith/vite'

export default {
  plugins: [cuesmith(process.env.TRANSLATE ? { frozen: false } : {})],
  test: { include: ['src/*.check.js'] },
}
