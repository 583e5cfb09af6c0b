// Apart from Markdown, since it brings a parser of JavaScript.
import { mdxFromMarkdown } from 'mdast-util-mdx'
import { mdxjs } from 'micromark-extension-mdxjs'
import { createMarkdownFormat } from './markdown.ts'

export const mdx = createMarkdownFormat({ extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] })
