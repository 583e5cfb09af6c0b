export default defineNuxtConfig({ modules: ['cuesmith/nuxt'] })
