// Tells the messages of a JSON or YAML catalog from what else it holds: a tool's own fields, and the names of
// icons, styles and pages.

/** As much of a tree's node as tells its layout. */
interface TreeNode {
  kind: string
  members: Map<string, { node: TreeNode }>
}

/** Which members of an entry are messages. The tool keeps the others for itself. */
interface Layout {
  isMessage(member: { key: string }): boolean
  /** The member with a comment for translators. */
  noteKey?: string
}

const LINGUI_KEYS = new Set(
  'translation message origin placeholders comments description context obsolete extra'.split(' '),
)
const EXTENSION_KEYS = new Set(['message', 'description', 'placeholders'])
const TRANSIFEX_KEYS = new Set(['string', 'context', 'developer_comment', 'character_limit'])
/** Where browser extensions and Docusaurus keep `{ message, description }`. Elsewhere an app may show both. */
const DESCRIBING_PATH = /(?:^|[\\/])(?:_locales[\\/]|docusaurus-[\w-]+[\\/]|i18n[\\/][\w-]+[\\/]code\.json$)/
/** Keys that hold settings, not messages: those of Rails, JSON Schema, Flutter and Smartling. */
const SETTING = /^(?:date\.order\.\d+|i18n\..*|number\..*round_mode|\$schema|@.*|smartling\..*)$/

const LINK_KEY = /(?:^| )(?:href|src)$/
const IDENTIFIER_KEY =
  /(?:^| )(?:url|uri|link|to|path|route|slug|anchor|id|key|class|class name|variant|colou?r|image|img|logo|target|rel|type)$/
const ICON_KEY = /(?:^| )icon(?: (?:name|class|id|left|right|start|end))?$/
/** Under `icon` itself, one capitalised word names a component, unless it is the label of a field for an icon. */
const ICON_COMPONENT = /^(?!(?:I[ck]on\w*|Symbol|Picture|Logo|Emoji|Avatar)$)[A-Z][a-z\d]+$/
const HYPHENATED = /^[a-z\d]+(?:-[a-z\d]+)+$/
const CLASS_LIST = /^(?=.*-)[a-z][\w:/.[\]-]*(?: [a-z-][\w:/.[\]-]*)*$/
const UUID_OR_MEDIA_TYPE =
  /^(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|application\/[\w.+-]+|image\/(?:png|jpeg|gif|webp|svg\+xml)|text\/(?:plain|html|css|csv))$/
const ICON_NAME = /^(?:[a-z][\w:-]*|(?:[A-Z][a-z\d]+){2,}|(?:[a-z]{2,5}|[a-z]+-[\w-]+)(?: [a-z]+-[\w-]+)+)$/
/** A colour, an anchor or a name from an icon set, under any key. */
const NEVER_A_WORD =
  /^(?:#[\da-f]{3,8}|#[a-z]+(?:-[a-z\d]+)+|(?:mdi|lucide|heroicons|tabler|ph|fa[bsr]?|bi|i)[:-][a-z\d]+(?:[:-][a-z\d]+)+|(?:mdi|fa)[:-][a-z\d]+)$/

const only = (key: string, noteKey?: string): Layout => ({
  isMessage: (member) => member.key === key,
  noteKey,
})
const kindAt = ({ members }: TreeNode, key: string): TreeNode['kind'] | undefined =>
  members.get(key)?.node.kind
const hasOnly = ({ members }: TreeNode, keys: Set<string>): boolean =>
  [...members.keys()].every((key) => keys.has(key))

/** Angular writes `{ locale, translations }`. */
const isAngular = (root: TreeNode): boolean =>
  root.members.size === 2 && kindAt(root, 'locale') === 'text' && kindAt(root, 'translations') === 'map'

export const isLinguiEntry = (node: TreeNode): boolean =>
  kindAt(node, 'translation') === 'text' &&
  hasOnly(node, LINGUI_KEYS) &&
  (kindAt(node, 'origin') === 'list' ||
    kindAt(node, 'comments') === 'list' ||
    kindAt(node, 'placeholders') === 'map')

/** Returns undefined for an ordinary group of messages. */
export function layoutOf(node: TreeNode, file: string): Layout | undefined {
  if (node.kind !== 'map') return undefined
  if (isAngular(node)) return only('translations')
  if (isLinguiEntry(node))
    return only('translation', node.members.has('comments') ? 'comments' : 'description')
  // Paraglide.
  if (
    kindAt(node, 'match') === 'map' &&
    (kindAt(node, 'selectors') ?? kindAt(node, 'declarations')) === 'list'
  )
    return only('match')
  // FormatJS.
  if (node.members.has('defaultMessage'))
    return {
      isMessage: ({ key }) => !/^(?:id|description|file|start|end|line|col|meta)$/.test(key),
      noteKey: 'description',
    }
  if (kindAt(node, 'string') === 'text' && node.members.size > 1 && hasOnly(node, TRANSIFEX_KEYS))
    return only('string', 'developer_comment')
  const isDescribed = kindAt(node, 'placeholders') === 'map' || DESCRIBING_PATH.test(file)
  return kindAt(node, 'message') === 'text' && hasOnly(node, EXTENSION_KEYS) && isDescribed
    ? only('message', 'description')
    : undefined
}

/** Whether a text is a name that the app looks up, as `arrow-right` is under `icon`. Under `label`, `sign-in` is a word. */
export function isSettingOrName(id: string, key: string, value: string): boolean {
  if (SETTING.test(id) || NEVER_A_WORD.test(value) || UUID_OR_MEDIA_TYPE.test(value)) return true
  const words = (key.split('.').at(-1) ?? '').replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, ' ').toLowerCase()
  // A field's label often repeats its key.
  if (words.replaceAll(' ', '') === value.replace(/[ _-]/g, '').toLowerCase()) return false
  if (/^icon(?: name)?$/.test(words) && ICON_COMPONENT.test(value)) return true
  if (ICON_KEY.test(words)) return ICON_NAME.test(value)
  if (/(?:^|\.)icons\.[^.]+$/.test(id) && HYPHENATED.test(value)) return true
  if (/(?:^| )class name$/.test(words) && CLASS_LIST.test(value)) return true
  if (LINK_KEY.test(words)) return /^[a-z\d#?/][\w#?=&./-]*$/.test(value)
  return (
    IDENTIFIER_KEY.test(words) &&
    /^(?:[#_][\w-]+|(?:\/[\w-]+)+|[a-z\d]+(?:[-_/][a-z\d]+)+\/?)$/.test(value) &&
    !/^(?:e-mail|(?:sign|log|check)-(?:in|out|up))$/.test(value)
  )
}
