// Converts a SentencePiece model to the form of `tokenizer.json`.
// The fields are those of https://github.com/google/sentencepiece/blob/master/src/sentencepiece_model.proto

const MODEL = { pieces: 1, trainer: 2 }
const PIECE = { text: 1, score: 2 }
const TRAINER = { type: 3 }
const BPE = 2
const WIRE = { varint: 0, fixed64: 1, bytes: 2, fixed32: 5 }
/** Marian's vocabulary also has the target language's pieces, which must never be chosen for the source. */
const UNUSED_SCORE = -1000

/** Reads one level of a protocol buffer. A varint's value is a number, and any other is its bytes. */
function* readFields(buffer: Buffer): Generator<{ field: number; value: number | Buffer }> {
  let offset = 0
  function readVarint(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = buffer.readUInt8(offset++)
      value += (byte & 0x7f) * scale
      if (byte < 0x80) return value
    }
  }
  function readValue(wireType: number): number | Buffer {
    if (wireType === WIRE.varint) return readVarint()
    const length = wireType === WIRE.bytes ? readVarint() : { [WIRE.fixed32]: 4, [WIRE.fixed64]: 8 }[wireType]
    if (length === undefined || offset + length > buffer.length) throw new Error('the data is damaged')
    return buffer.subarray(offset, (offset += length))
  }
  while (offset < buffer.length) {
    const key = readVarint()
    yield { field: key >> 3, value: readValue(key & 7) }
  }
}

function findField(message: Buffer, wanted: number): number | Buffer | undefined {
  for (const { field, value } of readFields(message)) if (field === wanted) return value
  return undefined
}

function readModel(bytes: Buffer): { scores: Map<string, number>; isBpe: boolean } {
  const scores = new Map<string, number>()
  let isBpe = false
  for (const { field, value } of readFields(bytes)) {
    if (typeof value === 'number') continue
    if (field === MODEL.trainer) isBpe = findField(value, TRAINER.type) === BPE
    if (field !== MODEL.pieces) continue
    const score = findField(value, PIECE.score)
    scores.set(String(findField(value, PIECE.text)), Buffer.isBuffer(score) ? score.readFloatLE() : 0)
  }
  if (scores.size === 0) throw new Error('there are no pieces')
  return { scores, isBpe }
}

/** SentencePiece joins any two neighbours that make a piece, the piece with the best score first. */
function listMerges(scores: Map<string, number>): [string, string][] {
  const merges: [string, string][] = []
  for (const [piece] of [...scores].sort((a, b) => b[1] - a[1]))
    for (let cut = 1; cut < piece.length; cut++) {
      const left = piece.slice(0, cut)
      const right = piece.slice(cut)
      if (scores.has(left) && scores.has(right)) merges.push([left, right])
    }
  return merges
}

/** `ids` is the model's `vocab.json`, which numbers the pieces in another order than SentencePiece does. */
export function fromSentencePiece(bytes: Buffer, ids: Record<string, number>) {
  const { scores, isBpe } = readModel(bytes)
  const unigram: [string, number][] = []
  for (const [piece, id] of Object.entries(ids)) unigram[id] = [piece, scores.get(piece) ?? UNUSED_SCORE]
  return {
    model: isBpe
      ? { type: 'BPE', vocab: ids, merges: listMerges(scores), unk_token: '<unk>' }
      : { type: 'Unigram', vocab: unigram },
  }
}
