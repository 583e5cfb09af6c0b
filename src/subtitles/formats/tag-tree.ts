import type { Inline, Span } from '../model.ts'

/** Real cues nest three or four deep. The limit keeps walks over a cue from exhausting the stack. */
const MAX_DEPTH = 24

/** Builds nested spans from opening and closing tags that may be unclosed, stray or crossed. */
export class TagTree {
  readonly #root: Inline[] = []
  readonly #open: { name: string; span: Span }[] = []
  /**
   * Spans that a crossed tag closed early, as `</b>` does in `<b><i></b>`. They reopen before the next node.
   */
  #resumed: { name: string; span: Span }[] = []

  add(node: Inline): void {
    if (node === '') return
    this.#resume()
    const siblings = this.#siblings()
    const last = siblings.at(-1)
    if (typeof node === 'string' && typeof last === 'string') siblings[siblings.length - 1] = last + node
    else siblings.push(node)
  }

  open(name: string, span: Omit<Span, 'kind' | 'children'>): void {
    this.#resume()
    if (this.#open.length >= MAX_DEPTH) return
    const node: Span = { ...span, kind: 'span', children: [] }
    this.#siblings().push(node)
    this.#open.push({ name, span: node })
  }

  /** Returns whether the tag closed the innermost span, as a well-formed one does. */
  close(name: string): boolean {
    const waiting = this.#resumed.findLastIndex((tag) => tag.name === name)
    if (waiting >= 0) {
      this.#resumed.splice(waiting, 1)
      return false
    }
    const index = this.#open.findLastIndex((tag) => tag.name === name)
    if (index < 0) return false
    const inner = this.#open.splice(index).slice(1)
    // WebVTT lets </ruby> close its <rt>.
    const crossed = inner.filter((tag) => tag.name !== 'rt')
    this.#resumed = [...crossed, ...this.#resumed]
    return crossed.length === 0
  }

  finish(): { content: Inline[]; unclosed: string[] } {
    return { content: this.#root, unclosed: this.#open.map(({ name }) => name) }
  }

  #siblings(): Inline[] {
    return this.#open.at(-1)?.span.children ?? this.#root
  }

  #resume(): void {
    if (this.#resumed.length === 0) return
    for (const { name, span } of this.#resumed.splice(0)) this.open(name, span)
  }
}
