// What is not language: addresses, paths and code. Cues and messages share this one rule for what must come back
// from an engine as it was written. Every repetition is bounded, so that no text makes a search slow.

export interface Verbatim {
  kind: 'address' | 'path' | 'code'
  start: number
  end: number
}

/** Scripts without spaces start their next word right after an address, so they end one. */
const IN_ADDRESS = String.raw`[^\s<>"“”«»\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}\u3000-\u303f\uff00-\uffef]`
/** Not in the middle of a word, a number, a path or a tag. */
const START = String.raw`(?<![\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d_@$/\\<-]|[\w]\.)`
const END = String.raw`(?![\p{sc=Latin}\d_]|\.\w)`
const NAME = String.raw`[\p{sc=Latin}\d_.~@%+$#=:-]{1,100}`
/** Endings that are seldom a word as well, so that a missing space, as in "Stop.it", makes no address. */
const DOMAINS =
  'com|org|net|edu|gov|io|dev|app|ai|info|tv|uk|fr|ch|eu|nl|jp|cn|ru|br|gg|ly|xyz|co|pl|pt|cz|dk|fi|kr|mx|nz|biz'
/** These are common words of some language, so they count only if no sentence seems to go on after them. */
const WORDLIKE_DOMAINS = 'de|es|ca|se|au'
const EXTENSIONS =
  `html?|css|scss|[cm]?[jt]sx?|vue|svelte|json[c5l]?|ya?ml|toml|ini|cfg|conf|env|lock|xml|mdx?|txt|log|csv|tsv
|pdf|docx?|xlsx?|pptx?|odt|png|jpe?g|gif|svg|webp|avif|ico|mp[34]|webm|mkv|mov|wav|flac|ogg|srt|vtt|zip|gz|tar|tgz|rar|7z
|exe|dll|dmg|apk|iso|sh|bat|ps1|py|ipynb|rb|php|java|kt|cs|cpp|rs|sql|wasm|woff2?|ttf|astro|swift|gradle|properties|plist|parquet|tex|hpp|lua|psd|epub`.replaceAll(
    '\n',
    '',
  )
const ELEMENTS =
  `a|b|i|u|s|p|em|strong|br|hr|div|span|html|head|body|title|meta|link|script|style|h[1-6]|ul|ol|li|img|video
|audio|track|source|table|tr|td|th|form|input|button|label|select|option|nav|main|header|footer|section|article|template
|textarea|code|pre|svg|canvas|iframe|unk|pad|mask|bos|eos`.replaceAll('\n', '')

/** A price's "/month" is no path. */
const PER_PERIOD = String.raw`(?:\/[a-z]{2,10})?\/(?:month|mo|year|yr|week|wk|day|night|hour|hr|min(?:ute)?|sec(?:ond)?)(?![\w/-]|\.\w)`

const ADDRESSES = [
  String.raw`(?:[A-Za-z][A-Za-z\d+]{1,15}:\/\/|mailto:|tel:(?=[+\d])|www\.|WWW\.|git@|localhost:(?=\d))${IN_ADDRESS}{1,2000}`,
  String.raw`[\p{sc=Latin}\w.+-]{1,64}@[\p{sc=Latin}\w-]{1,63}(?:\.[\w-]{1,63}){1,8}`,
  // What follows a placeholder in an address or a path, as in "https://example.com/<1/>/edit".
  String.raw`(?<=(?::\/\/|(?:^|\s)\/\w)\S{0,200}<\d{1,4}\/>)[/?&#]${IN_ADDRESS}{1,2000}`,
  String.raw`\d{1,3}(?:\.\d{1,3}){3}(?::\d{2,5})?\/${IN_ADDRESS}{1,2000}`,
  // An account's name, or a package's scope.
  String.raw`(?<![\p{L}*#%!&])@[A-Za-z][\w-]{2,40}(?:\/[\w-]{1,60})?${END}`,
  String.raw`(?:[a-z\d-]{3,63}\.){1,8}(?:${WORDLIKE_DOMAINS})(?=[.,;:!?)]?(?:$|\n)|[.,;:!?)] )`,
  String.raw`(?:[A-Za-z\d-]{1,63}\.){1,8}(?:${DOMAINS})${END}(?::\d{2,5})?(?:\/${IN_ADDRESS}{0,2000})?`,
  String.raw`(?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,12}\/${IN_ADDRESS}{1,2000}`,
]
const PATHS = [
  // A folder's name may have spaces, as "Program Files" does, if a backslash follows it.
  String.raw`(?:[A-Za-z]:|%\w{1,30}%|\\|\.{1,2})\\(?:${NAME}(?: [\p{Lu}(][\w()]{0,30}){0,3}\\){0,30}(?:${NAME})?`,
  String.raw`(?:[A-Z]:|\$[A-Z][A-Z\d_]{2,60})(?:\/${NAME}){1,30}\/?`,
  String.raw`[A-Za-z]\w{1,60}(?:\\[A-Za-z_][\w.-]{1,60}){2,30}`,
  String.raw`(?:src|lib|docs|dist|node_modules)(?:\/${NAME}){2,30}\/?`,
  // A slash after a placeholder or a number, as in "<1/>/month" and "5 /day", means "per".
  String.raw`(?<![>)\]}%\p{Sc}]|[\d>] |\p{L})(?!${PER_PERIOD})(?:~|\.{1,2})?\/(?=[A-Za-z_.])${NAME}(?:\/${NAME}){0,30}\/?(?:\?[\w=&%.-]{1,500})?`,
  String.raw`(?:${NAME}[/\\]){0,30}[\p{sc=Latin}\d_*-]{1,100}(?:\.[\w-]{1,30}){0,4}\.(?:${EXTENSIONS})${END}`,
  String.raw`(?<![\p{L}.…])\.(?:${EXTENSIONS}|git\w{0,12}|\w{2,12}rc)${END}`,
]
const CODE = [
  '`[^`\\n<]{1,200}`',
  String.raw`[A-Za-z_$][\w$]{0,60}(?:\.[A-Za-z_$][\w$]{0,60}){0,8}\(\)`,
  String.raw`[a-z]\w{1,60}(?:\.[A-Za-z_]\w{1,60}){2,8}${END}`,
  String.raw`[A-Z]\w{0,60}<[A-Z][\w, ]{0,60}>`,
  String.raw`[A-Za-z][A-Za-z\d]{0,60}(?:_{1,2}[A-Za-z\d]{1,60}){1,12}${END}`,
  String.raw`[A-Za-z]\w{1,60}(?:\.\w{1,60}){0,8}\.[a-z]{2,40}(?:_[a-z]|[A-Z][a-z])\w{0,60}${END}`,
  String.raw`__[a-z]{2,30}__${END}`,
  // Two small letters, since "iPhone" and "eBay" are names that other scripts spell in their own way.
  String.raw`[a-z]{2,40}(?:[A-Z][a-z\d]{1,40}){1,12}${END}`,
  String.raw`[a-z]{2,40}(?:[A-Z][a-z]{1,40}){0,6}(?:ID|URL|URI|HTML|JSON|XML|API)(?:[A-Z][a-z]{1,40}){0,6}${END}`,
  // A dash between two words is often typed as "--", but with no space before it or with one after.
  String.raw`(?<=\w )--[a-z]{2,30}(?:-[a-z]{1,30}){1,5}${END}`,
  String.raw`\$[A-Z][A-Z\d_]{2,60}${END}`,
  String.raw`\$\{[A-Z][A-Z\d_]{2,60}\}|%[A-Z][A-Z\d_]{2,60}%`,
]
const MARKUP = String.raw`<\/?(?:${ELEMENTS})(?: [a-z-]{1,30}=[^<>\n]{1,200})? ?\/?>`

const VERBATIM = new RegExp(
  `${START}(?:(?<address>${ADDRESSES.join('|')})|(?<path>${PATHS.join('|')})|${CODE.join('|')})|${MARKUP}`,
  'gu',
)
/** Every match has one of these, and most texts have none. */
const MAY_HOLD_VERBATIM = /[/\\@_`<$%]|\.\w|\(\)|[a-z][A-Z]|--|:[\d+a-z]/

/** Leaves the sentence's own punctuation out, and a bracket that the match did not open. */
function trimEnd(found: string): string {
  let end = found.length
  const isStray = (close: string, open: string): boolean =>
    found[end - 1] === close && !found.slice(0, end).includes(open)
  while (/[.,;:!?…'’]/.test(found.charAt(end - 1)) || isStray(')', '(') || isStray(']', '[')) end--
  return found.slice(0, end)
}

/** In order. `text` may have numbered tags, which no match crosses. */
export function findVerbatim(text: string): Verbatim[] {
  if (!MAY_HOLD_VERBATIM.test(text)) return []
  return Array.from(text.matchAll(VERBATIM), ({ 0: found, index, groups = {} }): Verbatim => {
    const kind = (['address', 'path'] as const).find((name) => groups[name] !== undefined) ?? 'code'
    return { kind, start: index, end: index + trimEnd(found).length }
  }).filter(({ start, end }) => end > start)
}

/** Whether nothing in the text is a word of any language. */
export function isAllVerbatim(text: string): boolean {
  const found = findVerbatim(text)
  const around = [0, ...found.map(({ end }) => end)].map((from, index) =>
    text.slice(from, found[index]?.start),
  )
  return found.length > 0 && !/\p{L}/u.test(around.join(''))
}
