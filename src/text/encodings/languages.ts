// Letter and word frequencies of each language, in enough detail to tell code pages apart.

export interface LanguageProfile {
  /** The base languages that share this profile. */
  tags: string[]
  script: 'latin' | 'alphabet' | 'ideographs'
  /** The likeliest first. */
  encodings: string[]
  /**
   * Its characters beyond ASCII, in lower case, the most frequent first. For ideographs, only the top ones.
   */
  letters: string
  /** Frequent words, which tell languages with the same letters apart. */
  words: string[]
  /** Its usual letters within ASCII, the most frequent first. In other scripts those are mostly English. */
  ascii: string
}

export const ENGLISH = 'etoainhsrldumywcgfpbkv'
const WESTERN = 'windows-1252 ISO-8859-15 macintosh IBM850'
const CENTRAL = 'windows-1250 ISO-8859-2'
const BALTIC = 'windows-1257 ISO-8859-13 ISO-8859-4'
const CYRILLIC = 'windows-1251 KOI8-R IBM866 ISO-8859-5'

const profile =
  (script: LanguageProfile['script']) =>
  (tags: string, encodings: string, letters: string, words = '', ascii = ENGLISH): LanguageProfile => ({
    tags: tags.split(' '),
    script,
    encodings: encodings.split(' '),
    letters,
    ascii,
    words: words.split(' ').filter(Boolean),
  })
const latin = profile('latin')
const alphabet = profile('alphabet')
const ideographs = profile('ideographs')

/** Roughly in the order of how often subtitles in old encodings are in each. */
export const LANGUAGES: LanguageProfile[] = [
  latin('en id ms', WESTERN, '’“”…é—–‘£', 'the and you that of to is it this what have with'),
  latin(
    'es gl eu',
    WESTERN,
    'óíáéñ¿ú¡üº',
    'que el la de los no es por una con para qué está del se',
    'eaosnrildtucmpbqgvyhfjz',
  ),
  latin(
    'pt',
    WESTERN,
    'ãéçáêíóõúàâôº',
    'que não de do da uma um para você com os em é ao',
    'aeosrindmutclpvqhgfbzj',
  ),
  latin(
    'fr',
    WESTERN,
    'éàè’êçôîùû«»âœïë',
    'le la les de des et est pas vous que une je pour du',
    'esaitnruolmdcpvqfjbghx',
  ),
  latin(
    'de',
    WESTERN,
    'üäöß„“',
    'der die das und ist nicht ich sie ein zu den mit von',
    'enisrathdulcgmobwfkzpv',
  ),
  latin('it', WESTERN, 'èàùòéì', 'che di il non per una un sono la con del della è', 'eaiontrlscdupmvgfhbzq'),
  alphabet('ru', CYRILLIC, 'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ'),
  ideographs(
    'zh',
    'GB18030',
    '的是我不一了你在有这他们个人来到么要就没说会上好为那吗大中什可以能她对时得过去出还想看也都道知下子和事很',
  ),
  ideographs(
    'zh yue',
    'Big5',
    '的是我不一了你在有這他們個人來到麼要就沒說會上好為那嗎大中什可以能她對時得過去出還想看也都道知下子和事很',
  ),
  ideographs('ja', 'Shift_JIS EUC-JP', 'のいにたはをとるがしでてなかっすまれらもうこだんーりあくさそよ'),
  ideographs(
    'ko',
    'EUC-KR',
    '이다는가지에어그고을하요아나의서니도은해있게를리한거로기사수야내시자라만네들안면말없습것할일데우보',
  ),
  alphabet('ar', 'windows-1256 ISO-8859-6', 'اليمنوترهبكعدةأسفقحذجشطصىإخ؟،زثضغئءظؤآًَُِّ'),
  alphabet('fa ur', 'windows-1256', 'ايردنهومتبسلکكشزفگعخقجآحپطچص،؟ذغظضثژئ\u200cءےںہھٹڑڈ'),
  alphabet('el', 'windows-1253 ISO-8859-7', 'αοτνειρσμπκυςηλίάέόήωγδχύθώφβξζψϊΐϋ'),
  alphabet('he yi', 'windows-1255 ISO-8859-8', 'יוהלאתמרבשנעדםכקחפסןגטצזךףץ'),
  alphabet('th', 'windows-874', 'านร่อกเง้มัยวีดลทิไตะหสบคปแขจพใชุืู็ึำโถผ์ซญษศณธภฟฉๆฐฝฮ๊ฤฏฎฒฬฑฆ๋ฯ'),
  latin(
    'tr az',
    'windows-1254 ISO-8859-9',
    'ıüşçğöİâî',
    'bir ve bu için ne ben sen çok ile değil mi da var',
    'aeinrlkdmystuobzghcpvf',
  ),
  latin('pl', CENTRAL, 'łężąóśćńź', 'nie się to na że jest do co jak ale dla w z', 'aieoznscwrytkdmpjulbgh'),
  latin(
    'cs',
    CENTRAL,
    'íáěéřžýčšůúňťďó',
    'je se to na že ne jsem pro ale tak co není v',
    'oeantslivkrdmupjzcyhbf',
  ),
  latin(
    'sk',
    CENTRAL,
    'áíýčúžéšťľôňóäďĺŕ',
    'je sa to na že nie som pre ale ako čo v',
    'oaenitrsvkldmupjczhbyf',
  ),
  latin('hu', CENTRAL, 'áéóöíőüúű', 'az nem hogy és egy van meg ez is de csak', 'eatlnskomzrigdyvbhjfupc'),
  latin(
    'ro',
    `${CENTRAL} ISO-8859-16`,
    'ăîţşâțș',
    'nu de să în este ce la cu pe un pentru că',
    'eiartnulcsodpmfvbgzhj',
  ),
  latin(
    'hr bs sr sl',
    CENTRAL,
    'čšžćđ',
    'je da se ne na to za sam ali što nije ni ki',
    'aioenjrstkvuldmpzgbch',
  ),
  latin('nl af', WESTERN, 'ëéïèóöê', 'het een de van ik je niet dat en is voor', 'enatirodslghvkmujwbpzcf'),
  latin('sv', WESTERN, 'äåöé', 'det är jag att och inte du en som på för', 'eatnrsildogmkvhfupbcjy'),
  latin('da no nb nn', WESTERN, 'åøæé', 'det er jeg at og ikke du en som på til', 'ertnadislgokmvfhupbjy'),
  latin('fi', WESTERN, 'äöå', 'on ei ja se että en mitä ole tai hän', 'aitnesolkumvrjhypd'),
  latin('ca', WESTERN, 'àéóèíòçúï·ü', 'que el la de no és els amb per una les', 'easrlitnoudcmpvqbgfhxj'),
  latin('is fo', WESTERN, 'ðáíþæéóöúýø', 'að er ég og ekki það við til', 'arniestulgmkfvhodjbyp'),
  latin('sq', `${CENTRAL} windows-1252`, 'ëç', 'të në dhe një nuk për është', 'eitarnshmoudkjlpgbvfqz'),
  alphabet('bg', CYRILLIC, 'аеоитнрсвдлкмпзяъубгчщжйцшхфюь'),
  alphabet('uk be', 'windows-1251 KOI8-U ISO-8859-5', 'оанивітерсклудмпязьбгчйхцжшюєїщфґыўэё'),
  alphabet('sr mk', 'windows-1251 ISO-8859-5', 'аиоентрсдјвукмлпзгбшчцћжхњљфђџќѓѕ'),
  latin(
    'vi',
    'windows-1258',
    'đôàáưêếạóệộâảốấờớịềớìểợậầúủữọíơừãắứởồụựổặăỗẽòùỉẫằễéỏýửẹũĩẻẳẩỡèõỹỳỷẵỵ',
    'không là có tôi của và anh được một',
    'nhtcigaumoklrvbydspexq',
  ),
  latin('lt', BALTIC, 'ėšųžįūąčę„“', 'ir kad yra tai ne aš su bet ar', 'iasterunokmlpvdjgbyzc'),
  latin('lv', BALTIC, 'āīēšūņļžķģč', 'un ir ka es ar nav tas par uz', 'aisterunklmopvdjzbgcf'),
  latin('et', `${BALTIC} windows-1252`, 'äõüöšž', 'on ei ja see ma et kui ole või', 'aeistlunkodmrvgjhpb'),
  latin('eo mt', 'ISO-8859-3', 'ĝĉŭŝĵĥħġżċ', 'la kaj estas mi ne de al', 'aieonlrstkjumdpvgfbcz'),
]
