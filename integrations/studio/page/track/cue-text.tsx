import type { VNode } from 'preact'
import type { Language } from '../../protocol.ts'
import { TAG } from './marks.ts'

/** Shows a cue's text. Tags are forced left-to-right, so that they stay readable in right-to-left text. */
export function CueText({ text, language }: { text: string; language: Language | undefined }): VNode {
  return (
    <span class="text" lang={language?.locale} dir={language?.dir}>
      {text.split(TAG).map((piece, index) =>
        index % 2 === 1 ? (
          <span key={index} class="tag" dir="ltr">
            {piece}
          </span>
        ) : (
          piece
        ),
      )}
    </span>
  )
}
