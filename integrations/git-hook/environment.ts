/** Some editors set a kind of pathspec, which `check-ignore` refuses. */
const PATHSPEC_KINDS = /^GIT_(?:LITERAL|GLOB|NOGLOB|ICASE)_PATHSPECS$/

/** Where a repository's data and its files are, for one that git cannot find from the working directory. */
export interface Repository {
  GIT_DIR: string
  GIT_WORK_TREE?: string
}

/**
 * The environment for git inside a hook. `GIT_INDEX_FILE` names the index that is being committed, and must
 * stay. The inherited `GIT_DIR` and `GIT_WORK_TREE` must go: with them, git takes the folder that the hook has
 * changed into for the top one. Some failures can be told apart only by their message, so git must not translate it.
 */
export function gitEnvironment(repository?: Repository): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !PATHSPEC_KINDS.test(name) && name !== 'GIT_DIR' && name !== 'GIT_WORK_TREE',
  )
  return { ...Object.fromEntries(kept), ...repository, LANGUAGE: 'en' }
}
