// The built command line behind a real proxy, which leads a made-up host name to a server on loopback.
import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { startDeepl } from '../../support/deepl.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { startProxy, startTls } from '../../support/proxy.js'

const HOST = 'provider.test'
const LOGIN = 'me:hunter2'
/** The developer's own settings must not lead a test elsewhere. */
const NO_SETTINGS = Object.fromEntries(
  ['HTTPS_PROXY', 'HTTP_PROXY', 'NO_PROXY'].flatMap((name) => [
    [name, undefined],
    [name.toLowerCase(), undefined],
  ]),
)

/** `port` is where the provider's stand-in listens. The proxy is named in `.env`. */
async function setUp(port, engine, login = LOGIN) {
  const tls = await startTls(HOST, port)
  const proxy = await startProxy({ [`${HOST}:443`]: tls.port }, { login: LOGIN })
  const url = `http://${login}@${proxy.host}`
  const project = createProject({
    'a.en.srt': srt(['Hello.']),
    '.env': `KEY=secret:fx\nHTTPS_PROXY=${url}\nHTTP_PROXY=${url}`,
    'cuesmith.config.json': { include: ['*.srt'], locales: ['fr'], engine },
  })
  const build = (env) => project.cli(['build'], { env: { ...NO_SETTINGS, ...env } })
  return { project, proxy, build, trust: { NODE_EXTRA_CA_CERTS: tls.certificateFile } }
}

async function setUpModel(login) {
  const model = await startModel()
  const engine = { ...model.engine, baseUrl: `https://${HOST}/v1` }
  return setUp(new URL(model.baseUrl).port, engine, login)
}

test('a chat model is reached through the proxy', async () => {
  const { project, proxy, build, trust } = await setUpModel()
  expect(await build(trust)).toMatchObject({ code: 0 })
  expect({ french: project.texts('a.fr.srt'), tunnels: proxy.tunnels }).toEqual({
    french: ['tr: Hello.'],
    tunnels: [`${HOST}:443`],
  })
})

test('DeepL is reached through the proxy', async () => {
  const deepl = await startDeepl()
  const { project, build, trust } = await setUp(deepl.port, { ...deepl.engine, baseUrl: `https://${HOST}` })
  expect(await build(trust)).toMatchObject({ code: 0 })
  expect(project.texts('a.fr.srt')).toEqual(['Helloö.'])
})

test('a server on this machine is reached directly', async () => {
  const model = await startModel()
  const { proxy, build } = await setUp(new URL(model.baseUrl).port, model.engine)
  expect({ code: (await build()).code, tunnels: proxy.tunnels }).toEqual({ code: 0, tunnels: [] })
})

test.each([
  ['an unknown authority', LOGIN, 'NODE_EXTRA_CA_CERTS'],
  ['a wrong password', 'me:hunter3', 'Check the name and password in HTTPS_PROXY'],
])('%s fails at once, with a hint and no password', async (_, login, hint) => {
  const { proxy, build } = await setUpModel(login)
  const { code, stdout, stderr } = await build()
  expect({ code, tunnels: proxy.tunnels.length }).toEqual({ code: 3, tunnels: 1 })
  expect(stderr).toContain(hint)
  expect(stdout + stderr).not.toContain('hunter')
})
