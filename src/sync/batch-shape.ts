export const SAMPLE_RATE = 16_000
/** The detector gives one probability for this many samples. */
export const STEP_SAMPLES = 512
export const STEP_MS = 32
/**
 * The detector starts afresh every ten seconds, after a second of warming up. Left running, it goes deaf
 * to speech under loud music. This also makes the pieces independent, so that they can run side by side.
 */
export const PIECE_STEPS = 320
export const WARM_UP_STEPS = 32
/** Pieces in a batch, which is what the kernel runs at once. */
export const LANES = 8
export const BATCH_SAMPLES = LANES * PIECE_STEPS * STEP_SAMPLES
/** What a batch needs of the audio before it: the warm-up, and the first step's context. */
export const LEAD_SAMPLES = WARM_UP_STEPS * STEP_SAMPLES + 64
