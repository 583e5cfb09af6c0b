/** A text's lines by index. Unlike `split`, it allocates a string only for a line that is asked for. */
export class Lines {
  readonly text: string
  readonly count: number
  /** The offset of each line, and one more for the end of the text. */
  readonly #starts: number[] = [0]

  constructor(text: string) {
    this.text = text
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#starts.push(at + 1)
    this.count = this.#starts.push(text.length + 1) - 1
  }

  start(index: number): number {
    return this.#starts[index] ?? this.text.length + 1
  }

  length(index: number): number {
    return index < 0 || index >= this.count ? 0 : this.start(index + 1) - this.start(index) - 1
  }

  /** Empty outside the text. */
  at(index: number): string {
    return index < 0 ? '' : this.join(index, index + 1)
  }

  join(from: number, to: number): string {
    return to > from ? this.text.slice(this.start(from), this.start(to) - 1) : ''
  }

  /** Like `join`, with a line end after the last line too. */
  block(from: number, to: number): string {
    return to > from ? `${this.join(from, to)}\n` : ''
  }

  isBlank(index: number): boolean {
    if (this.length(index) === 0) return true
    const first = this.text.charCodeAt(this.start(index))
    return (first <= 0x20 || first >= 0xa0) && this.at(index).trim() === ''
  }

  /** Whether a sticky pattern matches at the start of a line. */
  startsWith(index: number, pattern: RegExp): boolean {
    pattern.lastIndex = this.start(index)
    return index >= 0 && pattern.test(this.text)
  }
}
