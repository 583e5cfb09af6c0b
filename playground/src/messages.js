// cuesmith writes messages/es.json. The page reads its catalogs as it would with any other tool.
const catalogs = import.meta.glob('../messages/*.json', { eager: true, import: 'default' })
const VALUES = { media: 'media/', messages: 'messages/' }

/** A language that has no catalog gets English. */
export function showMessages(locale) {
  const own = catalogs[`../messages/${locale}.json`]
  const messages = { ...catalogs['../messages/en.json'], ...own }
  document.documentElement.lang = own ? locale : 'en'
  for (const element of document.querySelectorAll('[data-message]'))
    element.textContent = messages[element.dataset.message].replace(/\{(\w+)\}/g, (_, name) => VALUES[name])
}
