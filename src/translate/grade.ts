// How good a translation is taken to be, which decides whose work an engine may replace.

/** From the lowest: Apertium's, a local model's, and that of any other engine. The first two are drafts. */
const GRADES = ['gist', 'draft', 'final'] as const

export type Grade = (typeof GRADES)[number]

export const LOCAL_ENGINE = 'local'

/** The grade of a recorded translation. A record says only that it is a draft, and which engine made it. */
export function gradeOf({ draft, by }: { draft?: true; by?: string }): Grade {
  if (!draft) return 'final'
  return by?.startsWith(LOCAL_ENGINE) ? 'draft' : 'gist'
}

export const isBetter = (grade: Grade, than: Grade): boolean => GRADES.indexOf(grade) > GRADES.indexOf(than)
