/**
 * The environment for git inside a hook. `GIT_INDEX_FILE` names the index that is being committed, and must
 * stay. In a linked worktree `GIT_DIR` is set too, and with it git takes any folder for the top one.
 */
export function gitEnvironment(): NodeJS.ProcessEnv {
  const { GIT_DIR: _folder, GIT_WORK_TREE: _tree, ...env } = process.env
  return env
}
