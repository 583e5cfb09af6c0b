// Decodes one channel of CEA-608, the broadcast captions of North America (47 CFR 79.101), into cues.
// Pop-on captions are loaded off screen and then shown. Roll-up and paint-on captions are written straight onto it.
import type { Cue, Inline, Style } from '../model.ts'
import { rowAt } from '../position.ts'
import { styledContent } from '../styles.ts'

/** When a pair of bytes arrives, and its line in the file. */
export interface Moment {
  ms: number
  line: number
}

interface Cell {
  character: string
  style: Style
}

/** Cells by row and column. */
interface Screen {
  rows: Map<number, (Cell | undefined)[]>
  /** When its first character was written or, on the display, shown. */
  since?: Moment
}

type Mode = 'pop-on' | 'roll-up' | 'paint-on' | 'text'
type Command =
  | Mode
  | 'backspace'
  | 'delete to end of row'
  | 'erase displayed'
  | 'erase loaded'
  | 'carriage return'
  | 'end of caption'

const ROW_COUNT = 15
/** Where the basic character set differs from ASCII. */
const BASIC = new Map('*\\^_`{|}~\x7f'.split('').map((ascii, index) => [ascii, 'áéíóúç÷Ññ█'.charAt(index)]))
/** After 0x11, from 0x30. */
const SPECIAL = '®°½¿™¢£♪à èâêîôû'
/** After 0x12 and 0x13, from 0x20. Each replaces the character before it, which is there for old decoders. */
const EXTENDED = new Map([
  [0x12, "ÁÉÓÚÜü‘¡*'—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»"],
  [0x13, 'ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤¦ÅåØø┌┐└┘'],
])
/** The first of the two rows that a preamble address code can name, by the low bits of its first byte. */
const PREAMBLE_ROWS = [11, 1, 3, 12, 14, 5, 7, 9]
const COLORS = [undefined, '#00ff00', '#0000ff', '#00ffff', '#ff0000', '#ffff00', '#ff00ff']
/** Stands where a colour would. */
const ITALICS = 7
/** A painted row that starts this long after the caption on the screen belongs to a new one. */
const PAINT_PAUSE_MS = 1500

/** The second bytes of the commands, after 0x14, or 0x15 in the second field. */
const COMMANDS = new Map<number, Command>([
  [0x20, 'pop-on'],
  [0x21, 'backspace'],
  [0x24, 'delete to end of row'],
  [0x25, 'roll-up'],
  [0x26, 'roll-up'],
  [0x27, 'roll-up'],
  [0x29, 'paint-on'],
  [0x2a, 'text'],
  [0x2b, 'text'],
  [0x2c, 'erase displayed'],
  [0x2d, 'carriage return'],
  [0x2e, 'erase loaded'],
  [0x2f, 'end of caption'],
])

const createScreen = (): Screen => ({ rows: new Map() })

function styleOfAttribute(byte: number): Style {
  const attribute = (byte & 0x0e) >> 1
  return { italic: attribute === ITALICS, color: COLORS[attribute], underline: (byte & 1) === 1 }
}

/** Spaces only place the text, so a run of them is one, and it has a style only between two words that do. */
function rowToContent(cells: (Cell | undefined)[]): Inline[] {
  const content: Inline[] = []
  let last: Cell | undefined
  let isSpaced = false
  for (const cell of cells) {
    if (!cell || cell.character === ' ') {
      isSpaced = true
      continue
    }
    // A change of style takes a cell, which is no space before punctuation.
    const isRestyled = last?.style !== cell.style
    if (last && isSpaced && !(isRestyled && /[.,!?;:)\]]/.test(cell.character)))
      content.push({ kind: 'span', style: isRestyled ? {} : cell.style, children: [' '] })
    content.push({ kind: 'span', style: cell.style, children: [cell.character] })
    last = cell
    isSpaced = false
  }
  return content
}

function toCue({ rows, since }: Screen, endMs: number): Cue | undefined {
  const shown = [...rows]
    .sort(([a], [b]) => a - b)
    .map(([number, cells]) => ({ number, content: rowToContent(cells) }))
    .filter(({ content }) => content.length > 0)
  const [first] = shown
  if (!since || !first) return undefined
  const middle = (first.number + (shown.at(-1)?.number ?? 0) - 1) / 2
  const row = rowAt((100 * middle) / ROW_COUNT)
  return {
    startMs: since.ms,
    endMs: Math.max(since.ms, endMs),
    content: styledContent({ content: shown.flatMap(({ content }) => ['\n', ...content]).slice(1) }),
    position: row === 'bottom' ? undefined : { row, column: 'center' },
    line: since.line,
  }
}

export class CaptionDecoder {
  readonly #cues: Cue[] = []
  #mode: Mode = 'pop-on'
  #displayed = createScreen()
  #loaded = createScreen()
  /** Whether `#loaded` has text that was never on the display. */
  #isUnshown = false
  #row = ROW_COUNT
  #column = 0
  #style: Style = {}
  /** Whether the cursor is where a preamble put it, or after an extended character. */
  #cursor: 'placed' | 'extended' | undefined

  /** A byte of the basic character set, without its parity bit. */
  character(byte: number, at: Moment): void {
    const ascii = String.fromCharCode(byte)
    if (byte >= 0x20) this.#write(BASIC.get(ascii) ?? ascii, at)
  }

  /** A control code, without its parity and channel bits. */
  control(first: number, second: number, at: Moment): void {
    const command = first === 0x14 || first === 0x15 ? COMMANDS.get(second) : undefined
    if (command) return this.#run(command, at)
    if (this.#mode === 'text' || second < 0x20) return
    if (second >= 0x40) this.#moveTo(first, second, at)
    else if (first === 0x11 && second >= 0x30) this.#write(SPECIAL.charAt(second - 0x30), at)
    else if (first === 0x11) {
      const style = styleOfAttribute(second)
      this.#style = style.italic ? { ...style, color: this.#style.color } : style
      this.#write(' ', at)
    } else if (EXTENDED.has(first)) {
      // Some encoders leave out the stand-in that this replaces.
      if (this.#cursor === undefined) this.#column = Math.max(0, this.#column - 1)
      this.#write(EXTENDED.get(first)?.charAt(second - 0x20) ?? '', at)
      this.#cursor = 'extended'
    } else if (first === 0x17 && second <= 0x23) this.#column += second - 0x20
  }

  /** A cue that is never erased ends at `Infinity`. `unshown` was loaded, and the file ends before it is shown. */
  finish(): { cues: Cue[]; unshown: Cue | undefined } {
    this.#erase(Infinity)
    return { cues: this.#cues, unshown: this.#isUnshown ? toCue(this.#loaded, 0) : undefined }
  }

  #screen(): Screen {
    return this.#mode === 'pop-on' ? this.#loaded : this.#displayed
  }

  #write(character: string, at: Moment): void {
    if (this.#mode === 'text') return
    const screen = this.#screen()
    const cells = screen.rows.get(this.#row) ?? []
    screen.rows.set(this.#row, cells)
    screen.since ??= at
    this.#isUnshown ||= screen === this.#loaded
    // Careless encoders state a row's place again before its next words, which a television writes over the first.
    const covered = this.#cursor === 'placed' ? cells[this.#column]?.character : undefined
    if (covered !== undefined && covered !== ' ' && covered !== character) this.#column = cells.length + 1
    this.#cursor = undefined
    // A television stops at 32 columns. Files often have more, and their words must not be lost.
    cells[this.#column++] = { character, style: this.#style }
  }

  /** Ends the cue on the display. */
  #erase(endMs: number): void {
    const cue = toCue(this.#displayed, endMs)
    if (cue) this.#cues.push(cue)
    this.#displayed = createScreen()
  }

  #moveTo(first: number, second: number, at: Moment): void {
    const row = (PREAMBLE_ROWS[first & 7] ?? ROW_COUNT) + (second & 0x20 ? 1 : 0)
    const isIndent = (second & 0x10) !== 0
    const column = isIndent ? (second & 0x0e) * 2 : 0
    const { rows, since } = this.#displayed
    // What is written straight onto the display becomes a cue before it is written over.
    const overwrites = (rows.get(row)?.length ?? 0) > column
    const isLater = since !== undefined && !rows.has(row) && at.ms - since.ms > PAINT_PAUSE_MS
    if (this.#mode !== 'pop-on' && (overwrites || isLater)) this.#erase(at.ms)
    this.#row = row
    this.#column = column
    this.#cursor = 'placed'
    this.#style = isIndent ? { underline: (second & 1) === 1 } : styleOfAttribute(second)
  }

  #startRow(): void {
    this.#column = 0
    this.#style = {}
  }

  #run(command: Command, at: Moment): void {
    const isCaption = this.#mode !== 'text'
    const cells = isCaption ? this.#screen().rows.get(this.#row) : undefined
    if (command === 'erase displayed') this.#erase(at.ms)
    else if (command === 'erase loaded') this.#loaded = createScreen()
    else if (command === 'delete to end of row') cells?.splice(this.#column)
    else if (command === 'backspace') {
      if (cells && this.#column > 0) cells[--this.#column] = undefined
    } else if (command === 'end of caption') {
      this.#erase(at.ms)
      this.#displayed = {
        rows: this.#loaded.rows,
        since: { ...at, line: this.#loaded.since?.line ?? at.line },
      }
      // The two memories change places, but an encoder that loads a new caption never means to keep the old.
      this.#loaded = createScreen()
      this.#mode = 'pop-on'
      this.#isUnshown = false
      this.#startRow()
    } else if (command === 'carriage return') {
      if (!isCaption) return
      // A television scrolls the row up and keeps it. As a cue it is shown once, until the next row.
      if (this.#mode === 'roll-up') this.#erase(at.ms)
      else this.#row++
      this.#startRow()
    } else {
      if (command === 'roll-up' && isCaption && this.#mode !== command) {
        this.#erase(at.ms)
        this.#row = ROW_COUNT
        this.#startRow()
      }
      this.#mode = command
    }
  }
}
