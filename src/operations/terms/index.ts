// The operations of `cuesmith terms`.
export { extractTerms, type FoundTerm } from './extract-terms.ts'
export { addTerm, addToGlossary, deleteTerm, listTerms } from './glossaries.ts'
