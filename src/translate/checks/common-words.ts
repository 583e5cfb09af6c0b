// The commonest words of each language, mostly function words. A word that two lists share says nothing about
// which of the two a text is in, so a list also has the words that it spells like another language's:
// Dutch "want", French "but". Words that other languages borrow, such as "sorry", are left out.
// Chinese and Japanese are listed by character.
import { memoise } from '../../text/memoise.ts'

const NORWEGIAN = `alle alt at av bare ble bli blir da de deg dem den denne der dere det dette din disse du eller
en er et etter for fordi fra før god ha hadde han hans har her hun hva hvem hvis hvor hvordan hvorfor i ikke
inn is ja jeg kan kom kunne litt man med meg mellom men min mot mye må nei noe noen nå når og også om opp oss
over på se seg selv sin skal skulle slik som så takk til to under ut var ved veldig vi vil ville vår være vært å`

const WORDS: Record<string, string> = {
  ar: `أن أنا أنت أو أي أين إذا إلى إن التي الذي الذين الآن بعد بين ثم حتى عن على عند عندما غير في قبل قد كان كانت
كل كما كيف لا لقد لك لكن لم لماذا لن له لها لي ليس ما ماذا مع من نحن نعم هذا هذه هل هم هنا هناك هو هي ذلك و يا`,
  bg: `а аз ако без беше би бъде в вас вече ви вие все всички във го да до дори е за защо защото и из или им има
как както какво когато което който която които към ли ме между ми много може му на над нас не него нещо ни ние
но няма от по под преди при с са само се сега си след сме със съм също та така там те ти това този той тук тя че ще`,
  ca: `a això així al als amb aquest aquesta aquests aquí cada com d de del dels des el ell ella ells els em en
encara entre era es et està estan fa fer gràcies ha han has he hem hi ho i ja jo l la les li m mai me meu mi molt
més ni no nosaltres o on per perquè però pot qual quan que qui què s se sense ser seu seva si sobre som sí són
també te tot tots tu un una uns us va van és`,
  cs: `a aby ale ani ano asi až bez bude by byl byla bylo být co do ho i jak jako je jeho jejich jen ještě jsem jsi
jsme jsou jste já již k kde kdo když která které který kteří mi my má mě může na nad ne nebo není nic nás něco o
od on ona oni po pod pokud pro protože proč před při s se si tady tak také tam te ten tento teď to toho tom ty
u už v ve velmi vy však všechno z za ze že`,
  da: `af alle alt at bare blev blive bliver da de dem den denne der deres det dette dig din disse du efter eller en
end er et for fordi fra før god ham han hans har havde have her hun hvad hvem hvis hvor hvordan hvorfor i ikke
ind is ja jeg kan kom kun kunne lidt man med meget mellem men mig min mod må nej noget nogle nu når og også om
op os over på se selv sig sin skal skulle som så tak til to ud under var ved vi vil ville vores være været`,
  de: `aber alle alles als also am an auch auf aus bei bin bis bist da damit danke dann das dass dein dem den denn
der des dich die dies diese diesem diesen dieser dieses dir doch dort du durch ein eine einem einen einer eines
er es etwas für gibt habe haben hast hat hatte her hier ich ihm ihn ihnen ihr ihre im immer in ins ist ja jetzt
kann kein keine können man mehr mein meine mich mir mit muss nach nein nicht nichts noch nun nur ob oder ohne
schon sehr sein seine sich sie sind so um und uns unter viel vom von vor war waren warum was weil wenn wer werden
wie wieder will wir wird wo wurde zu zum zur über`,
  en: `a about after again all already also always am an and another any anything are aren as at be because been
before being between both but by can cannot could couldn did didn do does doesn doing don each even ever every
everything few for from get gets goes going good goodbye got had has have having he her here him his how
i if in into is isn it its just know let like little look made make many may me means might more most much must
my need never no not nothing now of on once one only or other our out over own please really said same say says
see shall she should since so some something still such sure take tell than thank thanks that the their
them then there these they thing things think this those though through to too two under until up us used using
very want was wasn way we well were what when where whether which while who whom whose why will with without won
would wouldn yet you your`,
  es: `a ahora al algo antes aquí así aunque bien cada como con cuando cómo da de del desde después donde dos e el
ella ellos en entonces entre era eres es esa ese eso esta estaba estamos estas este esto estos estoy está están fue
gracias ha hace hacer han has hasta hay he hemos la las le les lo los me mi mis mismo mucho muy más nada ni no nos
nosotros nuestro nunca o os otra otro para pero podemos por porque puede que quien qué se sea ser si siempre sin
sobre solo son soy su sus sí también tan te tengo tiene todo todos tu tú un una uno usted va vamos y ya yo él`,
  fa: `آن آنها از است اما او اگر این با باید بر برای به بود تا تو خود در را شد شده شما ما من می نه نیست ها های هم
همه هر و یا یک چه چرا چون کرد کردن کند کنید که خیلی دارد هست`,
  fi: `ei eivät eli en et että he hän hänen ja jo joka jos jotka kaikki kanssa kiitos koska kuin kuka kun kyllä me
meidän miksi mikä minun minä miten mitä mukaan mutta myös ne niin nyt ole olen olet oli olisi olla ollut on ovat
se sen siitä siis sinun sinä sitten sitä tai te tämä tämän tässä vaan vai vain vielä voi`,
  fr: `a ai alors as au aussi autre aux avait avec avez avoir avons bien but c car ce cela celui ces cet cette chaque
chez comme comment d dans de des deux dit doit donc dont du elle elles en encore entre es est et eux faire fait
faut ici il ils j je l la le les leur leurs lui ma mais me merci mes moi mon même n ne ni non nos notre nous on
ont or ou oui où par parce pas peu peut plus pour pourquoi pouvez pouvons puis qu quand que quel qui quoi rien s
sa sans se sera ses si son sont sous suis sur ta te tes toi ton tous tout toute toutes très tu un une va voici
vos votre vous y à ça étaient était été êtes être`,
  hu: `a abban ahol akkor aki ami amikor amit amely az azt be csak de egy el ez ezt fel ha hanem hogy igen is itt
kell ki kérem le lehet lesz meg mert mi miért minden mint mit most már még nagyon nem nincs ott pedig sem te
vagy vagyok van vannak volt én és így ő ők úgy`,
  id: `ada adalah agar akan aku anda apa atau bagaimana bahwa banyak belum bisa bukan dalam dan dapat dari dengan di
dia hanya harus ia ini itu jadi jika juga kalau kami kamu karena kau ke kepada ketika kita lagi lebih mereka oleh
pada saat saja sangat saya sebagai sebuah sekarang semua seperti sini sudah tak tapi telah tetapi tidak untuk ya yang`,
  it: `a abbiamo ad adesso agli ai al alla alle allora anche ancora c che chi ci come con cosa così cui d da dal dalla
degli dei del dell della delle di do dopo dove due e ed era essere fa fare gli grazie ha hai hanno ho i il in io
l la le lei lo loro lui ma mai me mi mia mio molto ne nei nel nella niente no noi non o ogni ora per perché però
più poi può qua quando quella quello questa questi questo qui quindi se sei sempre senza si sia siamo so solo sono
sta stato su sua sul sulla suo sì te ti tra tu tutti tutto un una uno va vi voi è`,
  ja: `あ い う え お か が き く け こ さ し じ す ず せ そ た だ ち っ つ て で と ど な に ね の は ば ま み め も や よ ら り る れ ろ わ を ん 私 僕 了 他 和 被 給 把 的 不 一 人 在 有 会 要 上 中 来 都`,
  nb: NORWEGIAN,
  nl: `aan al alle alleen alles als been ben bij daar dan dank dat de deze die dit doen door dus echt een en er even
gaan gaat geen goed haar had hadden heb hebben hebt heeft heel hem hen het hier hij hoe hun iets ik in is ja je
jij jullie kan kunnen kunt let maar me meer men met mij mijn moet naar nee niet niets nog nu of om omdat ons onze
ook op over te toch toen tot u uit van veel voor waar waarom want waren was wat we wel werd wie wij wil won worden
wordt zal ze zich zij zijn zo zou`,
  no: NORWEGIAN,
  pl: `a aby ale bardzo bez bo by był była było być będzie ci co coś czy dla dlaczego do gdy gdzie go i ich ja jak
jako jego jej jest jestem jeszcze jeśli już kiedy kto która które który lub ma mam mi mnie może my mój na nad nam
nas nic nie o od on ona one oni oraz po pod przed przez przy się są ta tak tam te tego tej ten teraz też to tu
tutaj ty tylko tym w we więc wszystko z za ze że żeby`,
  pt: `a agora ainda antes ao aos aqui as assim até bem cada com como da das de depois do dos e ela elas ele eles em
entre então era essa esse esta estamos estava este estou está estão eu faz fazer foi for há isso isto já la lhe lo
mais mas me mesmo meu minha muito na nada nas nem no nos nosso num numa nunca não nós o obrigado onde os ou para
pela pelo pode podemos por porque quando que quem se seja sem sempre ser seu sim sobre sou sua são só também te tem
temos ter todo todos tu tudo um uma vai vamos você à é`,
  ro: `a acest aceasta această acesta acum ai aici al ale am ar are asta au avem avea ca care ce cel cu cum când că
da dacă dar de deci despre din doar după e ea ei el este eu fi fie foarte fost fără iar la le lor lui mai mi mult
mă ne nici noi nu o or pe pentru poate prin până sa sau se sunt să te tot tu un unde unei unui va voi vă în și şi`,
  ru: `а без бы был была были было быть в вам вас ведь во вот все всё вы где да даже для до его ее если есть еще ещё
её же за здесь и из или им их к как когда которая которые который кто ли мне меня может можно мой мы на над нам
нас не него нет ни но ну о об он она они от очень по под потому почему при с со сейчас так также там те тебе тебя
теперь то только тут ты у уже чем что чтобы эта эти это этого этом этот я`,
  sv: `alla allt att av bara blev bli blir de dem den denna deras dessa det detta dig din du då där efter eller en
ett finns från får för god ha hade han hans har hon honom hur här i in inte is ja jag kan kommer kunde man med
mellan men mig min mot mycket måste nej ni nu när någon något och också om oss på se sedan sig sin ska skulle som
så tack till under upp ut vad var vara varför vi vid vill vår än är över`,
  tr: `ama ancak artık az bana ben beni benim bir biraz biz bu bunu burada böyle da daha de değil diye en evet eğer
gibi hayır hem hep her hiç ile ise için işte kadar ki kim mi mu mı nasıl ne neden o olan olarak oldu olduğunu on
ona onu onun sadece sana sen seni siz sonra var ve veya ya yani yok çok çünkü önce şey şimdi şu`,
  uk: `а або але без би був буде була були було бути в вам вас вже ви вона вони все він від да де для до дуже з за зараз
й його коли лише мене мені ми може можна мій на над нам нас не немає ну ні о по при про під так також там те тебе
ти то тобі тому тут тільки у хто це цей цього ця ці чи чому ще що щоб я як яка який якщо які є і із їх її`,
  vi: `anh bạn bị cho chúng chỉ các cái cũng cô có của cần do em gì họ khi không là làm lại mà mình một nhiều như
nhưng những nào này nó nếu phải ra rất rồi sao sẽ ta thì thể trong trên tôi tại từ và vào vì vậy về với đang đây
đã đó được đến để ở`,
  zh: `的 了 是 我 你 您 他 她 它 们 們 这 這 那 个 個 吗 嗎 呢 吧 啊 么 麼 没 沒 很 就 也 把 被 给 給 和 从 從 对 對 说 說 还 還 为 為 不 一 人 在 有 会 要 上 中 来 都`,
}

export const LISTED_LANGUAGES = Object.keys(WORDS)

/** Takes a base language. Undefined if it has no list. */
export const commonWordsOf = memoise((language): Set<string> | undefined => {
  const words = WORDS[language]
  return words === undefined ? undefined : new Set(words.split(/\s+/))
})
