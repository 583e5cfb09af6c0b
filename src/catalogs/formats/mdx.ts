// MDX has a file of its own so that plain Markdown does not load a JavaScript parser.
import { mdxFromMarkdown } from 'mdast-util-mdx'
import { mdxjs } from 'micromark-extension-mdxjs'
import { createMarkdownFormat } from './markdown.ts'

export const mdx = createMarkdownFormat({ extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] })
