/**
 * In a linked worktree `GIT_DIR` is set, and with it git takes any folder for the top one. Some editors set
 * a kind of pathspec, which `check-ignore` refuses.
 */
const DROPPED = /^GIT_(?:DIR|WORK_TREE|(?:LITERAL|GLOB|NOGLOB|ICASE)_PATHSPECS)$/

/**
 * The environment for git inside a hook. `GIT_INDEX_FILE` names the index that is being committed, and must
 * stay. Some failures can be told apart only by their message, so git must not translate it.
 */
export function gitEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !DROPPED.test(name))
  return { ...Object.fromEntries(kept), LANGUAGE: 'en' }
}
