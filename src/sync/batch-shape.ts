// The sizes of the units that the speech detector works in: steps, pieces and batches.
export const SAMPLE_RATE = 16_000
/** A step: the detector returns one probability for this many samples. */
export const STEP_SAMPLES = 512
export const STEP_MS = 32
/**
 * A piece: the detector's state is reset every ten seconds, with a second of warm-up. Without resets it stops
 * detecting speech under loud music. They also make the pieces independent, so they can run in parallel.
 */
export const PIECE_STEPS = 320
export const WARM_UP_STEPS = 32
/** A batch: the kernel runs this many pieces at once. */
export const LANES = 8
export const BATCH_SAMPLES = LANES * PIECE_STEPS * STEP_SAMPLES
/**
 * The samples that a batch needs from before its start: the warm-up, and 64 of context for the first step.
 */
export const LEAD_SAMPLES = WARM_UP_STEPS * STEP_SAMPLES + 64
