// Finds the names that stand before what their bearers say, as in "Mark Baker: Good morning". An engine would
// translate a name that is also a word.
import { baseLanguage } from '../text/language.ts'
import { commonWordsOf } from './checks/common-words.ts'

const WORD = String.raw`\p{Lu}[\p{L}\p{M}.'’-]{0,30}`
const PARTICLE = '(?:van|von|der|den|de|del|da|di|du|la|le|al|bin)'
const NAME = String.raw`${WORD}(?: (?:${PARTICLE} ){0,2}${WORD}){0,3}`
/** At the start of a line or a sentence, after any dash, chevrons or tags, and perhaps in brackets. */
const LABEL = new RegExp(
  String.raw`(?<=(?:^|[.?!] )(?:[-–—>[ ]|<\d{1,4}\/?>){0,9})${NAME}(?=(?: ?\([^()\n]{1,30}\))?\]?(?:<\/\d{1,4}>)? ?[:：](?:<\/\d{1,4}>)?\s)`,
  'gmu',
)
/** Headings and roles are written like names, and are to be translated. */
const NOT_NAMES = new Set(
  `note warning caution important tip hint step part chapter lesson section module unit episode season scene act example
exercise question answer problem solution update summary conclusion introduction intro overview definition rule reason
result goal fact idea point option task title subject source bonus review recap demo disclaimer reminder error input
output key next first second third last final finally one two three four five six seven eight nine ten remember listen
look wait okay ok yes no again also plus today tomorrow yesterday now before after pros cons news breaking spoiler
translation subtitles captions music sound sign text caption message location time date name new good bad quick
man woman boy girl child kid baby male female voice speaker narrator announcer host guest interviewer interviewee
reporter moderator presenter audience member student teacher instructor professor doctor nurse officer driver waiter
customer operator computer radio tv phone crowd all both everyone unknown mom mum dad mother father captain judge
monday tuesday wednesday thursday friday saturday sunday morning afternoon evening tonight
seriously honestly actually basically obviously specifically importantly ideally firstly secondly lastly
however meanwhile otherwise instead well so sorry please thanks hello hi careful danger notice
ingredients method instructions definitions theorem proof homework agenda topic price total score status
director producer writer editor screenplay story script camera cast starring art design animation photography
hinweis achtung frage antwort beispiel schritt kapitel teil tipp mann frau kind sprecher erzähler stimme
remarque attention réponse exemple étape chapitre partie conseil homme femme enfant narrateur voix
nota aviso atención pregunta respuesta ejemplo paso capítulo parte consejo hombre mujer niño niña narrador voz
atenção pergunta resposta exemplo passo dica homem mulher attenzione domanda risposta esempio uomo donna narratore voce
внимание примечание вопрос ответ пример шаг глава часть мужчина женщина голос диктор ведущий`.split(/\s+/),
)

const NAMES_IN_ING = /^(?:sterling|irving|fleming|channing|henning|manning|browning)$/

export interface Place {
  start: number
  end: number
}

/** `texts` are all of a file's, since one label alone says little. Returns a function that finds names in a text. */
export function createNameFinder(texts: string[], language: string): (text: string) => Place[] {
  const common = commonWordsOf(baseLanguage(language === 'und' ? 'en' : language))
  function mayBeName(label: string): boolean {
    const words = label.split(' ').filter((word) => /^\p{Lu}/u.test(word))
    const lower = words.map((word) => word.toLowerCase().replace(/[.'’]$/, ''))
    // "Will" and "May" are names, but "The Plan" and "Getting Started" are not.
    const isPhrase =
      words.length > 1 &&
      lower.some(
        (word, index) =>
          (common?.has(word) && !/^(?:will|may|[a-z])$/.test(word)) ||
          (index === 0 && /\w{3}ing$/.test(word) && !NAMES_IN_ING.test(word)),
      )
    return label.length > 1 && !isPhrase && !lower.some((word) => NOT_NAMES.has(word))
  }
  const labelsIn = (text: string): RegExpExecArray[] =>
    /[:：]/.test(text) ? [...text.matchAll(LABEL)].filter(([label]) => mayBeName(label)) : []

  const counts = new Map<string, number>()
  for (const [label] of texts.flatMap(labelsIn)) counts.set(label, (counts.get(label) ?? 0) + 1)
  const hasCast = counts.size > 1
  return (text) =>
    labelsIn(text).flatMap(({ 0: label, index }) => {
      const end = index + label.length
      const startsSpeech = !/^[^:：]*[:：]\s*(?:<\/?\d+>\s*)*\p{Ll}/u.test(text.slice(end))
      // Said once, four capitalised words are more likely a title.
      const isLong = (label.match(/(?:^| )\p{Lu}/gu)?.length ?? 0) > 3
      const isName =
        (counts.get(label) ?? 0) > 1 || (startsSpeech && !isLong && (hasCast || label.includes(' ')))
      return isName ? { start: index, end } : []
    })
}
