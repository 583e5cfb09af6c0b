// The fields that the records of subtitles and of catalogs have in common.
import { z } from 'zod'
import type { FileSummary } from '../translate/guidance.ts'

export const text = z.string().optional()
export const flag = z.literal(true).optional()
export const list = <T extends z.ZodType>(item: T) => z.array(item).default(() => [])

export const summaryFields = {
  subject: text,
  register: text,
  person: list(z.strictObject({ name: z.string(), gender: text })),
  term: list(z.strictObject({ source: z.string(), target: z.string(), note: text })),
}

type BriefFields = z.infer<z.ZodObject<typeof summaryFields>>

export function withSummary<T extends BriefFields>({
  subject,
  register,
  person: cast,
  term: terms,
  ...header
}: T): Omit<T, keyof BriefFields> & { brief: FileSummary | undefined } {
  const hasBrief = (subject ?? register ?? cast[0] ?? terms[0]) !== undefined
  return { ...header, brief: hasBrief ? { subject, register, cast, terms } : undefined }
}

export function fieldsOfSummary(brief: FileSummary | undefined): Partial<BriefFields> {
  return { subject: brief?.subject, register: brief?.register, person: brief?.cast, term: brief?.terms }
}
