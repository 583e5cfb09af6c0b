// The small words of some languages, which decide where a line or a cue may be broken.
import { baseLanguage } from '../text/language.ts'
import { memoise } from '../text/memoise.ts'

/**
 * `clause` words start a clause, and `phrase` words are prepositions. `bound` words are determiners, subject
 * pronouns, auxiliaries and the like. All belong with the word after them. `trailing` words belong with the one
 * before, and `link` words, such as "of", with both.
 */
type Role = 'clause' | 'phrase' | 'bound' | 'link' | 'trailing'

const LISTS: Record<string, Partial<Record<Role, string>>> = {
  en: {
    clause:
      'and or but because if when while where which who whose whether although unless until since as than that',
    phrase:
      'to in on at by for from with without into onto about after before between through during under over like',
    link: 'of',
    bound:
      'a an the my your his its our their these those every each some any no very i we he she they ' +
      "am is are was were be been have has had will would can could shall should may might must don't doesn't not",
  },
  fr: {
    clause: 'et ou mais car puis si quand lorsque puisque parce comme que qui dont où afin tandis alors',
    phrase:
      'à au aux en dans par pour sur sous avec sans chez vers entre avant après depuis pendant selon contre',
    link: 'de du',
    bound:
      'des le la les un une ce cet cette ces mon ma mes ton ta tes son sa ses notre nos votre vos leur ' +
      'leurs chaque tout toute tous toutes quelques plusieurs différents différentes grâce beaucoup nombreux nombreuses autre autres premier première dernier dernière ' +
      'prochain nouveau nouvelle grand grande petit petite bon bonne deux trois même très plus je tu il elle on nous vous ils elles ' +
      'ne se me te y a ai as avons avez ont est suis sommes êtes sont être été va vais allons allez vont peut ' +
      'peux pouvons pouvez peuvent veux veut voulons voulez doit devons devez doivent',
    trailing: 'pas',
  },
  es: {
    clause: 'y e o u pero porque si cuando mientras aunque como que quien donde pues',
    phrase: 'a al en con sin por para sobre entre desde hasta hacia según durante',
    link: 'de del',
    bound:
      'el la los las un una unos unas este esta estos estas ese esa mi mis tu tus su sus nuestro nuestra ' +
      'cada todo toda todos todas muy más no se me te le les lo nos he has ha hemos han es son está están puede',
  },
  pt: {
    clause: 'e ou mas porque se quando enquanto embora como que quem onde pois',
    phrase: 'ao aos à às em no na nos nas com sem por pelo pela para sobre entre desde até',
    link: 'de do da dos das',
    bound: 'o a os as um uma este esta esse essa meu minha seu sua nosso nossa cada muito não eu é',
  },
  it: {
    clause: 'e ed o ma perché se quando mentre come che dove cui',
    phrase: 'a ad al alla ai alle da dal dalla in nel nella con senza su sul sulla per tra fra',
    link: 'di del della dei delle',
    bound: 'il lo la i gli le un uno una questo questa ogni molto più non si ci è ha ho sono',
  },
  de: {
    clause: 'und oder aber denn sondern weil dass wenn ob als wie während obwohl damit bevor nachdem um',
    phrase: 'in im ins am bei beim mit ohne für von vom zum zur nach über unter durch gegen zwischen',
    bound:
      'zu der die das den dem des ein eine einen einem einer eines kein keine mein meine dein deine seine ihre ' +
      'unser unsere diese dieser dieses diesen diesem jede jeder jedes sehr',
  },
  nl: {
    clause: 'en of maar want omdat dat als wanneer terwijl hoewel zodat die waar om',
    phrase: 'in bij met zonder voor naar over onder door tegen tussen',
    link: 'van',
    bound: 'te de het een geen mijn jouw onze hun deze elke heel',
  },
  ro: {
    clause: 'și şi sau dar iar că să dacă când deoarece care unde',
    phrase: 'în la cu fără pentru pe din prin despre între după',
    link: 'de',
    bound: 'un o unui unei acest această fiecare foarte mai nu se am ai a au este sunt va vom',
  },
  ru: {
    clause: 'и а но или что чтобы если когда потому как где который которая которое которые',
    phrase: 'в во на с со к по из от до для без о об у за под над при через между',
    bound: 'не ни очень этот эта эти мой наш ваш',
    trailing: 'бы же ли',
  },
}

const rolesOf = memoise((language) => {
  const lists = LISTS[language]
  const roles = new Map<string, Role>()
  for (const role of ['clause', 'phrase', 'bound', 'link', 'trailing'] as const)
    for (const word of lists?.[role]?.split(' ') ?? []) roles.set(word, role)
  return lists && roles
})

/** Returns `content` for any other word of a listed language, and undefined in a language that has no list. */
export function roleOf(word: string, locale: string): Role | 'content' | undefined {
  const roles = rolesOf(baseLanguage(locale))
  const bare = word.toLowerCase().replaceAll('’', "'")
  // French and Italian join two words with an apostrophe: "qu'il" starts a clause, and "l'un" is a determiner.
  if (roles && /^(?:lors|puis)?qu'/.test(bare)) return 'clause'
  if (roles && /^d'/.test(bare)) return 'link'
  return roles && (roles.get(bare) ?? roles.get(bare.replace(/^[cjlmnst]'/, '')) ?? 'content')
}

export const isFunctionWord = (word: string, locale: string): boolean =>
  (roleOf(word, locale) ?? 'content') !== 'content'
