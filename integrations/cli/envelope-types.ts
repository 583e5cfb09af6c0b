// The entry `cuesmith/envelope`: types for programs that read the command line's JSON.
export type { Envelope, ErrorEnvelope, Payloads, SuccessEnvelope } from './envelope-schema.ts'
