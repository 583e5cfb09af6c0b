// The steps of `cuesmith init`, in order: examine the project, propose a configuration, write the files, and
// list what is left to do. The caller asks its questions between them, and installs the git hook.
export { describeLayout, type Layout } from '../../project/infer/describe-layout.ts'
export { examineProject, type ProjectFacts } from './examine-project.ts'
export { countLanguages } from './find-layout.ts'
export { listNextSteps } from './next-steps.ts'
export { proposeConfig } from './propose-config.ts'
export { writeConfigFile, writeTypesFile } from './write-files.ts'
