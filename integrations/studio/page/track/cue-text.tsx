import type { VNode } from 'preact'
import type { Language } from '../../protocol.ts'
import { TAG } from './marks.ts'

/** Each tag has a direction of its own, so that it reads the same in right-to-left text. */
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
