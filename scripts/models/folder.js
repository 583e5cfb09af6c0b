// The folder outside git that holds the runtime, and the models of the tests and benchmarks.
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

const { CUESMITH_TEST_MODELS, XDG_CACHE_HOME, LOCALAPPDATA } = process.env

export const MODELS_FOLDER = resolve(
  CUESMITH_TEST_MODELS || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'cuesmith-dev'),
)
