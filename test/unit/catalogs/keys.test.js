import { expect, test } from 'vitest'
import { createCatalogs, shout, translateOnce } from '../../support/catalogs.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const V3 = { first: 'Hello', boat: 'One boat', boat_plural: '{{count}} boats', last: 'Bye' }

test.for([
  ['de', { boat: 'ONE BOAT!', boat_plural: '{{count}} BOATS!' }],
  ['pl', { boat_0: 'ONE BOAT!', boat_1: '{{count}} BOATS!', boat_2: '{{count}} BOATS!' }],
  ['hr', { boat_0: '{{count}} BOATS!', boat_1: '{{count}} BOATS!', boat_2: '{{count}} BOATS!' }],
  ['id', { boat_0: '{{count}} BOATS!' }],
])("i18next's v3 plurals get the keys that it looks up in %s", async ([locale, forms]) => {
  expect(await translateOnce('json', V3, { locale })).toBe(
    JSON.stringify({ first: 'HELLO!', ...forms, last: 'BYE!' }),
  )
})

test("a person's numbered forms are kept, and only the missing one is asked for, with its counts", async () => {
  const target = { first: 'Cześć', boat_0: 'Łódź', boat_1: '{{count}} łodzie', last: 'Pa' }
  const { project, config, engine } = createCatalogs('json', V3, { locale: 'pl', target })
  const { warnings } = await project.build(config)
  expect({ warnings, notes: engine.calls.flatMap(({ notes }) => notes) }).toEqual({
    warnings: [],
    notes: [expect.stringContaining('plural form for 0, 5')],
  })
})

test('a key that ends in _plural is ordinary where no message has a count', async () => {
  const translated = await translateOnce('json', { boat: 'Boat', boat_plural: 'Boats' }, { locale: 'pl' })
  expect(Object.keys(JSON.parse(translated))).toEqual(['boat', 'boat_plural'])
})

test('an Android string that another file of the folder has is neither added again nor called extra', async () => {
  const resources = (strings) =>
    `<resources>\n${Object.entries(strings)
      .map(([name, text]) => `    <string name="${name}">${text}</string>\n`)
      .join('')}</resources>\n`
  const project = createProject({
    'res/values/strings.xml': resources({ sail: 'Sail', moor: 'Moor', row: 'Row' }),
    'res/values/errors.xml': resources({ sunk: 'Sunk' }),
    'res/values-fr/strings.xml': resources({ sail: 'Naviguer', sunk: 'Coulé' }),
    'res/values-fr/harbour.xml': resources({ moor: 'Amarrer' }),
  })
  const catalogs = [{ source: 'res/values/strings.xml', target: 'res/values-[locale]/strings.xml' }]
  const config = { locales: ['fr'], engine: createEngine(shout), catalogs }
  const { warnings } = await project.build(config, { removeExtra: true })
  expect({ warnings, text: project.read('res/values-fr/strings.xml') }).toEqual({
    warnings: [],
    text: resources({ sail: 'Naviguer', row: 'ROW!', sunk: 'Coulé' }),
  })

  project.remove('res/values-fr/harbour.xml')
  await project.build(config)
  expect(project.read('res/values-fr/strings.xml')).toContain('MOOR!')
})

function withKeys(source, options) {
  const catalogs = createCatalogs('json', source, options)
  const setKeys = (keys) =>
    Object.assign(catalogs.config.catalogs[0], { lockedKeys: [], skippedKeys: [] }, keys)
  return { ...catalogs, setKeys, messages: () => JSON.parse(catalogs.read()) }
}

test('locked keys are copied, and skipped ones are left out or left alone', async () => {
  const source = {
    brand: 'Sea Line',
    nav: [{ tag: 'home', text: 'Home' }],
    legal: { terms: 'Terms', fine: 'Fine print' },
  }
  const { setKeys, rebuild, messages } = withKeys(source, { target: { legal: { terms: 'Conditions' } } })
  setKeys({ lockedKeys: ['brand', 'nav.*.tag'], skippedKeys: ['legal'] })
  expect({ sent: await rebuild({ removeExtra: true }), messages: messages() }).toEqual({
    sent: ['Home'],
    messages: { brand: 'Sea Line', nav: [{ tag: 'home', text: 'HOME!' }], legal: { terms: 'Conditions' } },
  })
})

test('locking and unlocking a key pays for it once', async () => {
  const { setKeys, rebuild, messages } = withKeys({ paid: 'Paid', later: 'Later' })
  setKeys({ lockedKeys: ['later'] })
  await rebuild()
  setKeys({ lockedKeys: ['*'] })
  expect({ sent: await rebuild({ force: true }), messages: messages() }).toEqual({
    sent: [],
    messages: { paid: 'Paid', later: 'Later' },
  })
  setKeys({})
  expect({ sent: await rebuild(), messages: messages() }).toEqual({
    sent: ['Later'],
    messages: { paid: 'PAID!', later: 'LATER!' },
  })
})

test('a locked key that the catalog lacks is reported', async () => {
  const { project, config, setKeys } = withKeys({ brand: 'Sea Line' })
  setKeys({ lockedKeys: ['barnd'] })
  expect(codes((await project.build(config)).warnings)).toEqual(['W_CONFIG'])
})
