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

type SummaryFields = z.infer<z.ZodObject<typeof summaryFields>>

/** Gathers a header's `subject`, `register`, `person` and `term` keys into a file summary. */
export function withSummary<T extends SummaryFields>({
  subject,
  register,
  person: cast,
  term: terms,
  ...header
}: T): Omit<T, keyof SummaryFields> & { summary: FileSummary | undefined } {
  const hasSummary = (subject ?? register ?? cast[0] ?? terms[0]) !== undefined
  return { ...header, summary: hasSummary ? { subject, register, cast, terms } : undefined }
}

/** The inverse of `withSummary`. */
export function fieldsOfSummary(summary: FileSummary | undefined): Partial<SummaryFields> {
  return {
    subject: summary?.subject,
    register: summary?.register,
    person: summary?.cast,
    term: summary?.terms,
  }
}
