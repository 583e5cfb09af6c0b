// One short talk in several languages, long enough for its language to show. The texts are model-written.
import { srt, timed } from './cues.js'

export const TEXTS = {
  en: [
    'Welcome to this lesson about the tides.',
    'Twice a day the sea rises and falls along the coast.',
    'The moon pulls the water towards it, and the earth turns beneath.',
    'When the sun and the moon are in line, the tide is stronger.',
    'Sailors have always needed to know when they can leave the harbour.',
    'In the next part we will learn how to read a tide table.',
  ],
  fr: [
    'Bienvenue dans cette leçon sur les marées.',
    'Deux fois par jour, la mer monte et descend le long de la côte.',
    'La lune attire l’eau vers elle, et la terre tourne en dessous.',
    'Quand le soleil et la lune sont alignés, la marée est plus forte.',
    'Les marins ont toujours eu besoin de savoir quand ils peuvent quitter le port.',
    'Dans la prochaine partie, nous apprendrons à lire une table des marées.',
  ],
  es: [
    'Bienvenidos a esta lección sobre las mareas.',
    'Dos veces al día, el mar sube y baja a lo largo de la costa.',
    'La luna atrae el agua hacia ella, y la tierra gira por debajo.',
    'Cuando el sol y la luna están alineados, la marea es más fuerte.',
    'Los marineros siempre han necesitado saber cuándo pueden salir del puerto.',
    'En la próxima parte aprenderemos a leer una tabla de mareas.',
  ],
  de: [
    'Willkommen zu dieser Lektion über die Gezeiten.',
    'Zweimal am Tag steigt und fällt das Meer an der Küste.',
    'Der Mond zieht das Wasser zu sich, und die Erde dreht sich darunter.',
    'Wenn die Sonne und der Mond in einer Linie stehen, ist die Flut stärker.',
    'Seeleute mussten schon immer wissen, wann sie den Hafen verlassen können.',
    'Im nächsten Teil werden wir lernen, wie man eine Gezeitentafel liest.',
  ],
  'pt-BR': [
    'Bem-vindos a esta aula sobre as marés.',
    'Duas vezes por dia, o mar sobe e desce ao longo da costa.',
    'A lua puxa a água em sua direção, e a terra gira por baixo.',
    'Quando o sol e a lua estão alinhados, a maré é mais forte.',
    'Os marinheiros sempre precisaram saber quando podem sair do porto.',
    'Na próxima parte, vamos aprender a ler uma tábua de marés.',
  ],
  zh: [
    '欢迎来到这节关于潮汐的课程。',
    '海水每天沿着海岸涨落两次。',
    '月球把海水拉向自己，而地球在下面转动。',
    '当太阳和月球排成一线时，潮汐更强。',
    '水手们一直需要知道什么时候可以离开港口。',
    '在下一部分，我们将学习如何阅读潮汐表。',
  ],
  el: [
    'Καλώς ήρθατε σε αυτό το μάθημα για τις παλίρροιες.',
    'Δύο φορές την ημέρα η θάλασσα ανεβαίνει και κατεβαίνει.',
    'Η σελήνη τραβά το νερό προς το μέρος της.',
  ],
  kok: [
    'भरती सुकतेविशींच्या ह्या पाठांत येवकार.',
    'दिसांतल्यान दोन फावटीं दर्या वयर येता आनी सकयल वता.',
    'चंद्र उदक आपले कडेन ओडटा आनी धर्तरी घुंवता.',
    'सूर्य आनी चंद्र एका वळींत आसतना भरती चड आसता.',
    'खारव्यांक बंदर केन्ना सोडपाचें तें कळपाक जाय.',
  ],
}

/** Takes texts or cues. */
export const vtt = (items) => `WEBVTT\n\n${srt(items).replace(/(?<=:\d\d),(?=\d{3})/g, '.')}`

/** The talk as the content of `file`. Its last cue names `title`, so that two videos are never the same. */
export function talkIn(locale, file, title = '') {
  const cues = timed([...TEXTS[locale], ...(title ? [title] : [])])
  return file.endsWith('.vtt') ? vtt(cues) : srt(cues)
}

/** Takes each file's language by its path. */
export const talksIn = (locales) =>
  Object.fromEntries(Object.entries(locales).map(([file, locale]) => [file, talkIn(locale, file)]))
